"""The factor of safety of a section, on a given surface or the critical one."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from xlslope.errors import AnalysisError
from xlslope.stability.circle_search import CircleSearch
from xlslope.stability.given import given_cuts
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array
from xlslope.stability.kernels.solve import factor_of_safety
from xlslope.stability.model import Model, Slide
from xlslope.stability.polyline_search import PolylineSearch
from xlslope.stability.result import Result
from xlslope.stability.section import Section
from xlslope.stability.surfaces import METHODS, Surface, method_code

NEGLIGIBLE_FS = 1e-3


def solve(model: Model, properties: Array, cut: Array, method: int) -> tuple[float, Array]:
    """F on one cut, and the forces on its slices."""
    forces = np.zeros((L.FORCE_ROWS, cut.shape[1]))
    return factor_of_safety(model.geometry, properties, cut, forces, method), forces


def searcher(model: Model, method: int, kind: str) -> CircleSearch | PolylineSearch:
    return CircleSearch(model, method) if kind == "circular" else PolylineSearch(model, method)


def critical_slide(model: Model, properties: Array, method: str, surface: Surface) -> tuple[Slide, list[str]]:
    """The least safe slide, and any doubts about the search that found it."""
    surface = model.section.surface_for(surface)
    code = method_code(method, surface)
    if isinstance(surface, str):
        search = searcher(model, code, surface)
        slides = search.run(properties)
        if not slides:
            raise AnalysisError(
                "no admissible surface: nothing drives a slide (level, unloaded ground), "
                "or min_depth, the crack, the base and the search limits leave no room for one"
            )
        doubts = _unsolved_circles(model, properties, method, slides[0]) if code > L.JANBU else []
        if isinstance(search, PolylineSearch) and search.guides:
            doubts += _unsolved_polyline(model, properties, method, slides[0], search.guides[0])
        return slides[0], doubts
    slides = [Slide(solve(model, properties, cut, code)[0], cut) for cut in given_cuts(model, surface)]
    least = min(slides, key=lambda slide: slide.fs)
    unsolved = [slide for slide in slides if slide.fs == L.NO_ROOT]
    if any(solve(model, properties, slide.cut, L.JANBU)[0] < 0.9 * least.fs for slide in unsolved) or (
        unsolved and least.fs >= L.NO_DRIVE
    ):
        raise AnalysisError(f"the method '{method}' does not converge to an admissible solution on this surface")
    if least.fs >= L.NO_DRIVE:
        raise AnalysisError("nothing drives a slide on this surface, so its factor of safety is unbounded")
    return least, []


def _unsolved_circles(model: Model, properties: Array, method: str, found: Slide) -> list[str]:
    """A search passes over circles that have no solution. Say so where Bishop's critical circle is one of them."""
    bishop = CircleSearch(model, L.BISHOP).run(properties)
    if not bishop or bishop[0].fs > 0.98 * found.fs:
        return []
    if solve(model, properties, bishop[0].cut, method_code(method, "circular"))[0] < L.NO_DRIVE:
        return []
    doubt = f"The method '{method}' has no solution on the circle where Bishop's method gives {bishop[0].fs:.3f}"
    if bishop[0].fs < 0.85 * found.fs:
        raise AnalysisError(f"{doubt}, far below the circles it can solve. Add a tension crack, or use bishop")
    return [f"{doubt}. This result is the least among the surfaces it can solve."]


def _unsolved_polyline(model: Model, properties: Array, method: str, found: Slide, janbu: Slide) -> list[str]:
    """The same for Janbu's critical surface. Tension in a strong soil over a weak seam often leaves it no solution."""
    corrected = janbu.fs * result_of(model, properties, janbu, "janbu", True).janbu_correction
    if (
        corrected > 0.98 * found.fs
        or solve(model, properties, janbu.cut, METHODS[method] + L.SEARCHING)[0] < L.NO_DRIVE
    ):
        return []
    doubt = f"The method '{method}' has no solution on the surface where Janbu's, corrected, gives {corrected:.3f}"
    if corrected < 0.9 * found.fs:
        raise AnalysisError(f"{doubt}, far below the surfaces it can solve. Add a tension crack, or use janbu")
    return [f"{doubt}. This result is the least among the surfaces it can solve."]


def result_of(
    model: Model, properties: Array, slide: Slide, method: str, searched: bool, doubts: Sequence[str] = ()
) -> Result:
    fs, forces = solve(model, properties, slide.cut, METHODS[method])
    if not fs < L.NO_DRIVE:
        raise AnalysisError(f"the method '{method}' does not converge on the critical surface")
    if fs < NEGLIGIBLE_FS:
        raise AnalysisError(
            "the factor of safety is zero: some of the slope has no strength to stand on "
            "(no cohesion with a vertical face, no friction either, or a pore pressure that lifts the soil)"
        )
    return Result(fs, method, model, slide, forces, searched, tuple(doubts))


@lru_cache(maxsize=64)
def analyse(section: Section, method: str = "bishop", surface: Surface = "circular") -> Result:
    """`surface` is a `Circle`, a `Polyline`, the section's own ("given"), or a search: "circular" or "noncircular"."""
    model, surface = Model(section), section.surface_for(surface)
    slide, doubts = critical_slide(model, model.properties, method, surface)
    return result_of(model, model.properties, slide, method, isinstance(surface, str), doubts)
