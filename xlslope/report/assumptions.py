"""What the analysis assumes of a section's supports, water, strength models and stages, in a checker's words."""

from xlslope.stability.parts.soil import IMPENETRABLE
from xlslope.stability.section import Section

_TANGENT = "FS divides its shear strength. Each slice takes the envelope's tangent at its own effective normal stress."
_MODELS = {
    "power": f"A power envelope is τ = a·(σn′ + d)^b + c. {_TANGENT}",
    "hoek-brown": f"Rock has the generalised Hoek-Brown envelope. {_TANGENT}",
    "curve": f"A tabulated envelope is straight between its points. {_TANGENT}",
    "shansep": "SHANSEP gives su = ratio·OCR^exponent·σv′, and at least su_min. σv′ counts the "
    "soil and free water, and no load.",
    "anisotropic": "In an anisotropic soil, c and tan φ pass linearly from the bedding's to the soil's own as a "
    "slice's base turns away from the dip.",
    IMPENETRABLE: "No slip surface cuts an impenetrable soil.",
}
_DRAWDOWN = {
    "three-stage": "Rapid drawdown is analysed in three stages on each surface (Duncan, Wright and Wong, 1990). Stage "
    "1, drained at the full pool, gives the stresses that set each undrained strength. Stage 2 uses those strengths at "
    "the low pool. Stage 3 puts back the drained strength wherever that is lower. FS is the lesser of the last two.",
    "two-stage": "Rapid drawdown is analysed by the Corps of Engineers' two-stage method (1970) on each surface. "
    "Stage 1, drained at the full pool, gives the stresses that set each strength from the R envelope. The FS is that "
    "at the low pool, with no strength above the drained one.",
}
_SEISMIC = (
    "The earthquake is analysed in two stages on each surface. A static, drained analysis gives the stresses that set "
    "each undrained strength, and the FS is that with the seismic force and those strengths."
)
_SUPPORTS = (
    "A support acts on the slice where the surface cuts it, with its capacity over its spacing. An active force acts "
    "whole, and a passive one is divided by FS."
)
_TENDONS = (
    "A nail or an anchor gives the least of its tensile capacity, its bond behind the surface, and its plate with its "
    "bond inside the slide."
)
_PILES = "A pile with a diameter gives Ito and Matsui's force (1975), in effective stress, up to its shear capacity."
_PORES = {"linear": "linearly on triangles", "spline": "by a thin-plate spline"}


def assumptions(section: Section) -> list[str]:
    """One paragraph for each thing that the section uses."""
    settings, supports = section.settings, section.supports
    has_tendons, has_gaps = any(s.type != "pile" for s in supports), any(s.diameter for s in supports)
    pores = f"Pore pressures are interpolated between the given points, {_PORES[settings.interpolation]}."
    used = {text: any(soil.model == model for soil in section.soils) for model, text in _MODELS.items()}
    used |= {
        "Suction adds suction·tan φb to the cohesion of a soil with phi_b.": any(s.phi_b for s in section.soils),
        pores: bool(section.pore_pressures),
        "Under a water line that slopes at θ, the pore pressure is γw·h·cos²θ.": settings.phreatic,
        "A circle that meets the base or an impenetrable soil runs along it, in the soil above.": settings.composite,
        " ".join([_SUPPORTS] + [_TENDONS] * has_tendons + [_PILES] * has_gaps): bool(supports),
        _DRAWDOWN[settings.drawdown]: bool(section.drawdown),
        _SEISMIC: settings.seismic_stages == 2,
    }
    return [text for text, is_used in used.items() if is_used]
