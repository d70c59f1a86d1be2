"""What must hold on every everyday section, as numbers that a test bounds and a script counts."""

from random_sections import transformed

from xlslope.stability.analysis import analyse
from xlslope.stability.surfaces import Circle, Polyline

SEARCHES = (("bishop", "circular"), ("spencer", "circular"), ("spencer", "noncircular"))
# The most that each measure may be.
BOUNDS = {
    "given back": 0.002,
    "retyped high": 0.02,
    "unflagged block slide": 0.15,
    "non-circular above circular": 0.0,
    "mirror": 0.005,
}


def retyped(surface, decimals=3, ends=False):
    if isinstance(surface, Polyline):
        return Polyline(tuple((round(x, decimals), round(y, decimals)) for x, y in surface.points))
    numbers = (surface.xc, surface.yc, surface.r, surface.x1, surface.x2)
    return Circle(*(round(number, decimals) for number in numbers[: 5 if ends else 3]))


def measures(section):
    """For each of `BOUNDS`, the worst over the searches."""
    found = {name: [0.0] for name in BOUNDS}
    bishop, spencer, free = results = [analyse(section, *search) for search in SEARCHES]
    for search, result in zip(SEARCHES, results, strict=True):
        found["mirror"].append(abs(analyse(transformed(section, sign=-1), *search).fs / result.fs - 1))
        found["given back"].append(abs(analyse(section, result.method, result.surface).fs / result.fs - 1))
        for surface in {retyped(result.surface), retyped(result.surface, ends=True)}:
            found["retyped high"].append(analyse(section, result.method, surface).fs / result.fs - 1)
    for result in (bishop, spencer):
        if not any("non-circular search is needed" in text for text in result.warnings):
            found["unflagged block slide"].append(result.fs / free.fs - 1)
    found["non-circular above circular"].append(free.fs / spencer.fs - 1)
    return {name: max(values) for name, values in found.items()}
