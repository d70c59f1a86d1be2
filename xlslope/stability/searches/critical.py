"""The critical slide of a search, with Spencer's and Morgenstern-Price's held against a simpler method's."""

from dataclasses import replace

from xlslope.errors import AnalysisError
from xlslope.stability.compiled.model import Model, Slide, solve
from xlslope.stability.kernels import layout as L
from xlslope.stability.kernels.layout import Array
from xlslope.stability.results.slices import janbu_correction
from xlslope.stability.searches.circle_search import CircleSearch
from xlslope.stability.searches.frame import Frame
from xlslope.stability.searches.polyline_search import PolylineSearch
from xlslope.stability.surfaces import METHODS

Found = tuple[Slide | None, list[str]]
# A root so far below Janbu's has shear that drives the slide. It is taken only where all else is far too safe.
BELOW_JANBU, FAR_BELOW = 0.98, 0.85


def _held_against(
    model: Model, properties: Array, method: str, found: Slide | None, guides: list[Slide], simpler: float
) -> Found:
    """A search passes over surfaces with no exact root, so the simpler method's critical ones are tried in full.

    `simpler` is the FS that the first of them stands for.
    """
    tried = [replace(guide, fs=solve(model, properties, guide.cut, METHODS[method])[0]) for guide in guides[:4]]
    too_low = []
    for slide, guide in zip(tried, guides, strict=False):
        if not slide.circular and slide.fs < BELOW_JANBU * guide.fs:
            too_low.append(slide)
        elif slide.fs < (0.998 * found.fs if found else L.NO_DRIVE):
            found = slide
    if too_low and (not found or simpler < FAR_BELOW * found.fs):
        return max(too_low, key=lambda slide: slide.fs), []
    if not guides or tried[0].fs < L.NO_DRIVE or (found and simpler > 0.98 * found.fs):
        return found, []
    name, where = ("bishop", "circle where Bishop's") if guides[0].circular else ("janbu", "surface where Janbu's")
    doubt = f"The method '{method}' has no solution on the {where} method gives {simpler:.3f}"
    if not found or simpler < FAR_BELOW * found.fs:
        raise AnalysisError(f"{doubt}, far below the surfaces it can solve. Add a tension crack, or use {name}")
    return found, [f"{doubt}. This result is the least among the surfaces it can solve."]


def _least(slides: list[Slide]) -> Slide | None:
    return slides[0] if slides else None


def critical_circle(model: Model, properties: Array, method: str) -> Found:
    found = _least(CircleSearch(model, METHODS[method]).run(properties))
    if METHODS[method] <= L.JANBU or not (guides := CircleSearch(model, L.BISHOP).run(properties)):
        return found, []
    return _held_against(model, properties, method, found, guides, guides[0].fs)


def critical_surface(model: Model, properties: Array, method: str) -> Found:
    """The critical circle takes part, so the result is never above it."""
    frame = Frame(model)
    try:
        circle, about_circle = critical_circle(model, properties, method)
    except AnalysisError:
        # The circles have no answer, but a polyline that is as unsafe as Bishop's circle stands for them.
        found, doubts = _critical_in_frame(frame.model, frame.carried(properties), method, None)
        if not found or CircleSearch(model, L.BISHOP).run(properties)[0].fs < FAR_BELOW * found.fs:
            raise
        return frame.carried_back(found), doubts
    found, doubts = _critical_in_frame(frame.model, frame.carried(properties), method, circle)
    if found and (not circle or found.fs < circle.fs * (1 - 1e-6)):
        return frame.carried_back(found), doubts
    return circle, about_circle + doubts


def _critical_in_frame(model: Model, properties: Array, method: str, circle: Slide | None) -> Found:
    search = PolylineSearch(model, METHODS[method])
    found = _least(search.from_circles(properties, CircleSearch(model, L.BISHOP).run(properties, 0.2)))
    if not (guides := search.guides):
        return found, []
    if circle and (not found or circle.fs < found.fs):
        found = circle
    corrected = guides[0].fs * janbu_correction(guides[0], solve(model, properties, guides[0].cut, L.JANBU)[1])
    return _held_against(model, properties, method, found, guides, corrected)
