"""Values that a section has, and that its other values leave with no effect."""

from collections.abc import Set

from xlslope.stability.parts.soil import IMPENETRABLE, NO_LINE
from xlslope.stability.section import Section, Soil, Support

_KC_LINE, _R_ENVELOPE = ("undrained_d", "undrained_psi"), ("c_R", "phi_R")


def _of_soil(section: Section, soil: Soil, kind: str, beside: Set[str]) -> str | None:
    has_ocr, has_pop = soil.value("ocr") != 1 or "ocr" in beside, bool(soil.pop) or "pop" in beside
    if kind in ("ocr", "pop") and has_ocr and has_pop:
        return "cannot be used: give ocr or pop, not both"
    if kind == "exponent" and not (has_ocr or has_pop):
        return "has no effect where OCR is 1"
    if kind in (*_KC_LINE, *_R_ENVELOPE):
        if not (section.drawdown or section.settings.seismic_stages == 2):
            return "has no effect without a Drawdown table, or seismic_stages 2"
        used = _R_ENVELOPE if section.settings.drawdown == "two-stage" else _KC_LINE
        if kind not in used and getattr(soil, used[0]) is not None:
            return f"has no effect, as this analysis takes the soil's {' and '.join(used)}"
    is_dry = (soil.water or "").casefold() == NO_LINE or not (section.water or section.pore_pressures)
    return (
        "has no effect, as the soil has no water to give it suction"
        if is_dry and kind in ("phi_b", "suction_max")
        else None
    )


def _of_support(support: Support, kind: str, beside: Set[str]) -> str | None:
    def has(column: str) -> bool:
        return getattr(support, column) is not None or column in beside

    if kind == "diameter" and support.diameter is None:
        return "is blank in the slope block, so the piles' force is their shear. Give it a value there"
    if kind in ("plate", "bond_length") and not (has("bond") or (has("plate") and has("bond_length"))):
        return "has no effect while bond is blank, which sets no limit"
    return None


def why_idle(section: Section, owner: str, kind: str, beside: Set[str]) -> str | None:
    """Words to follow the name `owner.kind`. `beside` holds the owner's kinds that are variables too."""
    soils = [soil for soil in section.soils if soil.model != IMPENETRABLE]
    if kind == "pore_pressure" and all(soil.water for soil in soils):
        return "has no effect, as every soil names a water line, or none"
    if kind == "water":
        lines = [line.name for line in section.water_lines]
        is_unused = owner in lines and all(section.water_line_of(soil) != 1 + lines.index(owner) for soil in soils)
        return "has no effect, as no soil names that line" if is_unused else None
    reasons = [_of_support(s, kind, beside) for s in section.supports if s.name.casefold() == owner.casefold()]
    if reasons and all(reasons):
        return reasons[0]
    return next((_of_soil(section, soil, kind, beside) for soil in soils if soil.name == owner), None)
