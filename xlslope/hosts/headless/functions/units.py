"""CONVERT, with Excel's units and Excel's sizes for them."""

from typing import NamedTuple

from xlslope.hosts.headless.functions.conversions import to_number, to_text
from xlslope.hosts.headless.functions.declaration import CellError, built_in


class Unit(NamedTuple):
    """`zero` is the unit's own reading at absolute zero. A prefix is raised to `power`, and refused where that is 0."""

    quantity: str
    size: float
    power: int
    zero: float = 0.0


_INCH, _FOOT, _MILE, _LIGHT_YEAR = 0.0254, 0.3048, 1609.344, 9460730472580800.0
_POUND, _POUND_FORCE, _HORSEPOWER = 453.59237, 4.4482216152605, 745.69987158227022
_GALLON, _UK_GALLON = 0.003785411784, 0.00454609
_SURVEY_FOOT = 1200 / 3937
# These also have a square and a cube, such as ft2 and ft^3.
_LENGTHS = {
    "*m": 1, "*ang": 1e-10, "in": _INCH, "ft": _FOOT, "yd": 0.9144, "mi": _MILE, "Nmi": 1852, "ly": _LIGHT_YEAR,
    "Pica Picapt": _INCH / 72,
}  # fmt: skip
# A star marks the units that take a prefix.
_SIZES: dict[str, dict[str, float]] = {
    "mass": {
        "*g": 1, "*u": 1.660538782e-24, "sg": 1000 * _POUND_FORCE / _FOOT, "lbm": _POUND, "ozm": _POUND / 16,
        "grain": _POUND / 7000, "cwt shweight": 100 * _POUND, "uk_cwt lcwt hweight": 112 * _POUND,
        "stone": 14 * _POUND, "ton": 2000 * _POUND, "uk_ton LTON brton": 2240 * _POUND,
    },
    "length": _LENGTHS | {
        "*ly": _LIGHT_YEAR, "*parsec *pc": 3.0856775812815532e16, "ell": 1.143, "pica": _INCH / 6,
        "survey_mi": 5280 * _SURVEY_FOOT,
    },
    "area": {"*ar": 100, "ha": 1e4, "Morgen": 2500, "uk_acre": 43560 * _FOOT**2, "us_acre": 43560 * _SURVEY_FOOT**2},
    "volume": {
        "*l *L *lt": 1e-3, "tsp": _GALLON / 768, "tspm": 5e-6, "tbs": _GALLON / 256, "oz": _GALLON / 128,
        "cup": _GALLON / 16, "pt us_pt": _GALLON / 8, "qt": _GALLON / 4, "gal": _GALLON, "barrel": 42 * _GALLON,
        "*uk_pt": _UK_GALLON / 8, "uk_qt": _UK_GALLON / 4, "uk_gal": _UK_GALLON, "bushel": 0.03523907016688,
        "GRT regton": 100 * _FOOT**3, "MTON": 40 * _FOOT**3,
    },
    "time": {"*s *sec": 1, "mn min": 60, "hr": 3600, "d day": 86400, "yr": 365.25 * 86400},
    "speed": {
        "*m/s *m/sec": 1, "*m/h *m/hr": 1 / 3600, "*mph": _MILE / 3600, "kn": 1852 / 3600, "admkn": 6080 * _FOOT / 3600,
    },
    "force": {"*N": 1, "*dyn *dy": 1e-5, "lbf": _POUND_FORCE, "*pond": 0.00980665},
    "pressure": {
        "*Pa *p": 1, "*atm *at": 101325, "*mmHg": 133.322, "psi": _POUND_FORCE / _INCH**2, "Torr": 101325 / 760,
    },
    "energy": {
        "*J": 1, "*e": 1e-7, "*c": 4.184, "*cal": 4.1868, "*eV *ev": 1.602176487e-19, "*Wh *wh": 3600,
        "HPh hh": 3600 * _HORSEPOWER, "flb": _FOOT * _POUND_FORCE, "BTU btu": 1055.05585262,
    },
    "power": {"*W *w": 1, "HP h": _HORSEPOWER, "PS": 735.49875},
    "magnetic flux density": {"*T": 1, "*ga": 1e-4},
    "information": {"*bit": 1, "*byte": 8},
    "temperature": {"*K *kel": 1, "C cel": 1, "F fah Rank": 5 / 9, "Reau": 1.25},
}  # fmt: skip
_ZEROS = {"C": -273.15, "cel": -273.15, "F": -459.67, "fah": -459.67, "Reau": -218.52}
_EXPONENTS = (24, 21, 18, 15, 12, 9, 6, 3, 2, 1, 1, -1, -2, -3, -6, -9, -12, -15, -18, -21, -24)
_PREFIXES = dict(zip((*"YZEPTGMkhe", "da", *"dcmunpfazy"), (10.0**exponent for exponent in _EXPONENTS), strict=True))
_BINARY_PREFIXES = {f"{letter}i": 1024.0**power for power, letter in enumerate("kMGTPEZY", 1)}


def _units() -> dict[str, Unit]:
    units = {
        name.lstrip("*"): Unit(quantity, size, name.count("*"), _ZEROS.get(name, 0.0))
        for quantity, sizes in _SIZES.items()
        for names, size in sizes.items()
        for name in names.split()
    }
    for names, size in _LENGTHS.items():
        for name in names.split():
            for power, quantity in ((2, "area"), (3, "volume")):
                unit = Unit(quantity, size**power, power * name.count("*"))
                units |= {f"{name.lstrip('*')}{mark}{power}": unit for mark in ("", "^")}
    return units


_UNITS = _units()


def _unit(name: str) -> Unit:
    if name in _UNITS:
        return _UNITS[name]
    for length in (2, 1):
        if (unit := _UNITS.get(name[length:])) and unit.power:
            prefixes = _PREFIXES | _BINARY_PREFIXES if unit.quantity == "information" else _PREFIXES
            if factor := prefixes.get(name[:length]):
                return unit._replace(size=unit.size * factor**unit.power)
    raise CellError("#N/A", f'CONVERT has no unit "{name[:40]}"')


@built_in("CONVERT", "vtt")
def convert(number: object, source: str, target: str) -> float:
    if isinstance(number, bool):
        raise CellError("#VALUE!", "CONVERT needs a number")
    value, given, wanted = to_number(number), _unit(to_text(source)), _unit(to_text(target))
    if given.quantity != wanted.quantity:
        raise CellError("#N/A", f"CONVERT cannot turn {given.quantity} ({source}) into {wanted.quantity} ({target})")
    if given == wanted:
        return value
    converted = (value - given.zero) * given.size / wanted.size + wanted.zero
    # The way through absolute zero must not leave 32 F a little off 0 C.
    return round(converted, 12) + 0.0 if wanted.zero else converted
