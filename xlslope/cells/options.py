"""The options argument: text such as "seed=2; surface=fixed", or a two-column range."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from xlslope import limits
from xlslope.cells import values
from xlslope.cells.option_names import OptionNames
from xlslope.cells.surface import METHOD, SEARCH
from xlslope.cells.tables import Record, named_values
from xlslope.cells.values import Cell, Rows, Words
from xlslope.design.options import FIELD_FORMS, SlopeOptions
from xlslope.errors import InputError, located, require_range
from xlslope.reliability.sampling import DEFAULT_SEED, SamplingPlan
from xlslope.stability.surfaces import GIVEN, Circle

TITLE = "Options"
_SAMPLING = {"auto": "", "plain": "mc,monte carlo,crude,random", "lhs": "latin hypercube", "sobol": "qmc"}
_ON_A_SLOPE: dict[str, Callable[[Cell], Any]] = {
    "surface": Words("surface", ("floating", "fixed", GIVEN)),
    "search": SEARCH,
    "method": METHOD,
    "field": Words("field", FIELD_FORMS),
    **dict.fromkeys(("cell", "xc", "yc", "r", "x1", "x2"), values.number),
}
_READERS: dict[str, Callable[[Cell], Any]] = {
    **dict.fromkeys(("seed", "threads", "bins"), values.whole_number),
    **dict.fromkeys(("time_limit", "lf_dead", "lf_live"), values.number),
    "sampling": Words("sampling", _SAMPLING | {"importance": "is,importance sampling"}),
    "order": Words("order", {"linear": "1", "quadratic": "2"}),
    "fs": Words("distribution of FS", ("normal", "lognormal")),
    "correlation": Words("correlation", {"pearson": "pearson's,physical", "normal": "gaussian,underlying"}),
    **_ON_A_SLOPE,
}
_NAMES = OptionNames("option", tuple(_READERS))
_HEADERS = Words("header", ("name", "option", "options", "setting", "value"))


@dataclass(frozen=True)
class Options:
    """One set serves every reliability function; each uses what applies to it."""

    seed: int = DEFAULT_SEED
    sampling: str = "auto"
    threads: int | None = None
    time_limit: float = limits.DEFAULT_SECONDS
    bins: int = 30
    order: str = "linear"
    fs: str = "normal"
    lf_dead: float = 1.0
    lf_live: float = 1.2
    slope: SlopeOptions = field(default_factory=SlopeOptions)
    given_for_slope: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name in ("time_limit", "lf_dead", "lf_live"):
            require_range(name, getattr(self, name), above=0)
        require_range("bins", self.bins, at_least=2, at_most=1000)
        self.plan(None)

    def plan(self, samples: int | None) -> SamplingPlan:
        return SamplingPlan(samples, self.sampling, self.seed, self.threads)


def _from_text(text: str) -> list[Record]:
    parts = [
        part for part in re.split(r"[;\n]|[,\s]\s*(?=[A-Za-z_]\w*\s*=)(?<!time )(?<!lf )", text) if values.clean(part)
    ]
    pairs = [re.split("[=:]", part, maxsplit=1) for part in parts]
    if bare := [pair[0] for pair in pairs if len(pair) == 1]:
        raise InputError(f"{TITLE}: write '{_NAMES(bare[0])}' with its value, as in seed=2")
    return [Record(TITLE, number, {"name": a, "value": b}, {}) for number, (a, b) in enumerate(pairs, start=1)]


def _slope_options(given: dict[str, Any]) -> SlopeOptions:
    if given.get("surface") == GIVEN and given.setdefault("search", GIVEN) != GIVEN:
        raise InputError("surface=given leaves nothing to search for. Clear one of the two")
    circle = {name: given.pop(name) for name in ("xc", "yc", "r", "x1", "x2") if name in given}
    if circle and (not circle.keys() >= {"xc", "yc", "r"} or "search" in given):
        raise InputError("a given circle needs xc, yc and r, and no search")
    floating = given.pop("surface", "fixed" if circle else "floating") == "floating"
    return SlopeOptions(
        surface=Circle(**circle) if circle else given.pop("search", "circular"), floating=floating, **given
    )


def read_options(rows: Rows) -> Options:
    cells = values.filled(rows)
    if len(cells) == 1 or all(isinstance(cell, str) and "=" in cell for cell in cells):
        records = _from_text(
            ";".join(cell if isinstance(cell, str) and "=" in cell else values.text(cell) for cell in cells)
        )
    else:
        records = named_values(rows, TITLE, _HEADERS)
    given: dict[str, Any] = {}
    for record in records:
        name = record.get("name", _NAMES)
        if not values.is_blank(record.cells.get("value")):
            with located(f"{TITLE}, {name}"):
                value = _READERS[name](record.cells["value"])
            if given.setdefault(name, value) != value:
                raise InputError(f"{TITLE}: {name} is set twice")
    on_slope = {name: given.pop(name) for name in _ON_A_SLOPE if name in given}
    reading = {"between_normals": given.pop("correlation", "pearson") == "normal"}
    with located(TITLE):
        return Options(**given, given_for_slope=tuple(on_slope), slope=_slope_options(on_slope | reading))
