"""The units that engineers write, and how a unit is told from a remark in a label."""

import math
import re
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from xlslope.cells import values
from xlslope.errors import InputError


class Kind(Enum):
    """What a number measures. A `DISTANCE` may be a station, and `ANY` leaves the unit to the table's reader."""

    LENGTH = "a length"
    DISTANCE = "a distance"
    ELEVATION = "an elevation"
    FORCE = "a force"
    LINE_FORCE = "a force per unit width"
    STRESS = "a stress"
    UNIT_WEIGHT = "a unit weight"
    GRADIENT = "a stress per unit depth"
    ANGLE = "an angle"
    RATIO = "a plain number"
    OTHER = "another quantity"
    ANY = "any quantity"

    @property
    def dimension(self) -> "Kind":
        return _DIMENSIONS.get(self, self)


_DIMENSIONS = {Kind.DISTANCE: Kind.LENGTH, Kind.ELEVATION: Kind.LENGTH, Kind.GRADIENT: Kind.UNIT_WEIGHT}
# A force over this power of a length.
FORCE_KINDS = (Kind.FORCE, Kind.LINE_FORCE, Kind.STRESS, Kind.UNIT_WEIGHT)


class Unit(NamedTuple):
    """`size` is in newtons, metres and degrees. A mass counts as its weight."""

    name: str
    kind: Kind
    size: float

    def equals(self, other: "Unit") -> bool:
        return self.kind is other.kind and math.isclose(self.size, other.size, rel_tol=1e-6)


def _words(text: str) -> set[str]:
    return set(text.split())


def _sizes(spellings: dict[str, float]) -> dict[str, float]:
    return {name: size for names, size in spellings.items() for name in _words(names)}


_KG, _LB = 9.80665, 4.4482216152605
LENGTHS = _sizes(
    {
        "m metre metres meter meters mètre mètres metro metros metri mtr mtrs м 米": 1.0,
        "mm millimetre millimetres millimeter millimeters мм 毫米": 1e-3,
        "cm centimetre centimetres centimeter centimeters см 厘米": 1e-2,
        "dm decimetres decimeters": 0.1,
        "km kilometre kilometres kilometer kilometers км": 1e3,
        "ft foot feet usft '": 0.3048,
        'in inch inches "': 0.0254,
        "yd yds yard yards": 0.9144,
        "mi mile miles": 1609.344,
    }
)
FORCES = _sizes(
    {
        "n newton newtons н": 1.0,
        "dan": 10.0,
        "kn kilonewton kilonewtons кн": 1e3,
        "mn meganewton meganewtons мн": 1e6,
        "g gf gm gram grams г": _KG / 1e3,
        "kg kgf kp kilogram kilograms кг кгс": _KG,
        "t tf mg tonne tonnes tonf т тс": _KG * 1e3,
        "lb lbs lbf pound pounds": _LB,
        "k kip kips": _LB * 1e3,
        "ton tons": _LB * 2e3,
    }
)
_SHORT_FORMS = {
    "pa": "n/m2", "kpa": "kn/m2", "mpa": "mn/m2", "gpa": "kn/mm2", "hpa": "n/dm2", "bar": "dan/cm2",
    "pascal": "n/m2", "kilopascal": "kn/m2", "megapascal": "mn/m2", "па": "n/m2", "кпа": "kn/m2", "мпа": "mn/m2",
    "千帕": "kn/m2", "兆帕": "mn/m2", "ksc": "kg/cm2", "ksm": "kg/m2", "tsm": "t/m2",
    "psf": "lb/ft2", "ksf": "kip/ft2", "tsf": "ton/ft2", "psi": "lb/in2", "ksi": "kip/in2",
    "pcf": "lb/ft3", "kcf": "kip/ft3", "tcf": "ton/ft3", "pci": "lb/in3", "plf": "lb/ft", "klf": "kip/ft",
}  # fmt: skip
_ANGLES = _sizes(
    {
        "° o deg degs degree degrees degré degrés grados graus gradi graden grader град 度 도": 1.0,
        "rad rads radian radians рад 弧度": 180 / math.pi,
        # Grad is also German for degrees, so it could be either.
        "grad grads gradian gradians gon gons": 0.9,
    }
)
_RATIOS = _sizes({"% percent pct percentage": 0.01, "‰ permille": 0.001})
_OTHERS = _words("atm torr mmhg mh2o dyn dyne slug stone ounce chain furlong fathom micron tan tangent gravity sg")
_COMPOUND = re.compile(r"([^\W\d]+)[.·*]?(?:/(.+)|(?<=[.·*])([^\W\d]+)-?([123]))")
_POWER = re.compile(r"(square|sq|cubic|cu|linear|lin)?\.?([^\W\d]+)\.?([123])?")
_PREFIX_POWERS = {"sq": 2, "square": 2, "cu": 3, "cubic": 3}
_ON_DATUM = re.compile(
    r"(mm|cm|m|ft)\.?([A-Z][A-Za-z.]*[A-Z]\.?\d*|(?i:a\.?m?\.?s\.?l\.?|a?od|ahd|rl|[ab]g[ls]|snm|slm|npm))"
)
_SCALED = re.compile(r"(^|[\s(\[])([x×*]\s*10|10\s*\^|10-?\d\b|10{2,}\b(?!\s*-?(y|%))|1e\d|thousand|hundred)", re.I)
_DEPTH = re.compile(r"bg[ls]\b|b\.g\.[ls]|below (the )?(ground|surface|gl)|\bdepth\b", re.IGNORECASE)
_BRACKETS = re.compile(r"[(\[{].*[)\]}]")
# Short words are taken for units that are not known here, except these.
_REMARKS = _words(
    "grid true fill clay sand rock silt peat calc meas std nat sub ref reqd only both each all rise run head back "
    "face rear tail line road rail udl perm var temp mob des key free full edge side cut real typ norm id no "
    "peak bulk dry wet sat min max avg av ave mean char est lab eff res opt ult nom req tot top toe base left net new "
    "old note vane test site soil unit text name any none na dead live long high low best crit cv pk rem horz hor "
    "vert up down east west asl amsl msl aod od ahd rl elev el sta ch abs rel from to end cell data used su cu c phi "
    "fi gamma x y z h r q d u p s xc yc ci ru kh kv sd cov mu stress axis series values units tests results points "
    "degrees decimal"
)


def _compound(text: str) -> tuple[Kind, float] | None:
    """A force over lengths: `kn/m3`, `kn.m-3`, `kpa/m`, `lb/sqft`."""
    head, slash, rest = text.partition("/")
    text = _SHORT_FORMS.get(head, _SHORT_FORMS.get(head.removesuffix("s"), head)) + slash + rest
    if not (match := _COMPOUND.fullmatch(text)) or match[1] not in FORCES:
        return None
    size, power = FORCES[match[1]], 0
    for part in (match[2] or match[3] + match[4]).split("/"):
        if not (below := _POWER.fullmatch("cm3" if part in ("cc", "ml") else part)) or below[2] not in LENGTHS:
            return None
        times = int(below[3] or _PREFIX_POWERS.get(below[1], 1))
        size, power = size / LENGTHS[below[2]] ** times, power + times
    return (FORCE_KINDS[power], size) if power < len(FORCE_KINDS) else None


@lru_cache(maxsize=1024)
def find_unit(name: str) -> Unit | None:
    """The unit that the whole text spells."""
    if (on_datum := _ON_DATUM.fullmatch(name)) and name[1:].casefold() not in _SHORT_FORMS:
        name = on_datum[1]
    text = values.clean(name).casefold().replace("−", "-").replace(" per ", "/").replace("^", "").replace("**", "")
    text = re.sub(r"(?<=[a-z]) ?(?<![cdm.·/])(c?m|ft)(?=(-1|-?[23])$)", r".\1", text).replace(" ", "").rstrip(".")
    for kind, sizes in ((Kind.LENGTH, LENGTHS), (Kind.FORCE, FORCES), (Kind.ANGLE, _ANGLES), (Kind.RATIO, _RATIOS)):
        if text in sizes:
            return Unit("%" if sizes[text] == 0.01 and kind is Kind.RATIO else name, kind, sizes[text])
    if text.removesuffix("s") in _OTHERS or ((power := _POWER.fullmatch(text)) and power[2] in LENGTHS and power[3]):
        return Unit(name, Kind.OTHER, math.nan)
    return Unit(name, *found) if (found := _compound(text)) else None


def _resembles_a_unit(word: str, alone: bool) -> bool:
    """Capitals alone are a datum, a borehole or a test, such as NAVD88, BH2 or UU."""
    pieces = [piece for piece in re.split(r"[/·*^\d-]+", word) if piece]
    if "/" in word or "^" in word or "·" in word:
        return any(find_unit(piece) for piece in pieces if len(piece) > 1 or piece in "mNtg") or bool(
            re.search(r"/\D+[23]$", word) and not word.isupper()
        )
    if re.fullmatch(r"[a-zA-Zµμ]?P[aA]\w?|[HV]:[HV]|(?i:milli|centi|hecto|kilo|mega|giga)\w+", word):
        return True
    bare = values.key(word)
    is_word = bare.isascii() and bare.isalpha() and not word.isupper() and "." not in word
    return alone and is_word and bare not in _REMARKS and (len(bare) <= 4 or bool(re.search("[^su]s$", bare)))


@lru_cache(maxsize=1024)
def scan(text: str) -> tuple[tuple[Unit, ...], tuple[str, ...]]:
    """The units in a remark such as `m AHD` or `peak, in kPa`, and its words that look like units but are unknown."""
    found, strange = list[Unit](), list[str]()
    for part in re.split(r"[,;+()\[\]{}]| or ", values.clean(text)[:200]):
        words, at = re.sub(r" ?/ ?", "/", part).split(), 0
        while at < len(words):
            spans = ((end, find_unit(" ".join(words[at:end]))) for end in range(min(at + 5, len(words)), at, -1))
            end, unit = next(((end, unit) for end, unit in spans if unit), (at + 1, None))
            choices = [unit] if unit else list(map(find_unit, words[at].split("/")))
            if unit or (
                choices[0] and all(other and other.kind is choices[0].kind is not Kind.OTHER for other in choices)
            ):
                is_word = len(words) > 1 and end == at + 1 and words[at].casefold() in ("in", "o", "g", "k", "n", "t")
                is_amount = at > 0 and (words[at - 1] == "per" or values.looks_numeric(words[at - 1]))
                strange += [part.strip()] if at == 1 and re.fullmatch("10{2,}", words[0]) else []
                found += [] if is_word or is_amount else filter(None, choices)
            elif _resembles_a_unit(words[at], alone=len(words) == 1):
                strange.append(words[at])
            at = end
    if _SCALED.search(text) and (found or not re.search(r"[^\W\dxe]", text) or "thousand" in text):
        strange.append(text.strip("()[]{} "))
    return tuple(found), tuple(strange)


@lru_cache(maxsize=1024)
def bracketed(label: str) -> str:
    """What `values.key` leaves out of a label and could be a unit: text in brackets, and a sign such as %."""
    return " ".join(re.findall(rf"{_BRACKETS.pattern}|[%°‰]", values.clean(label)[:200]))


@lru_cache(maxsize=1024)
def split_unit(label: str) -> tuple[str, str]:
    """A label's name, and what follows it: text in brackets, or a known unit as in `c kPa`, `c/kPa` or `cov%`."""
    label = values.clean(label)[:200]
    if brackets := _BRACKETS.search(label):
        name, unit = split_unit(label[: brackets.start()] + label[brackets.end() :])
        return (name, f"{brackets[0]} {unit}".strip()) if name else (label, "")
    for gap in re.finditer(r"[ ,_/]+(in )?|(?=[%°‰])", label):
        if gap.start() and find_unit(label[gap.end() :]):
            return label[: gap.start()], label[gap.end() :]
    return label, ""


def require_kind(unit: Unit, kind: Kind) -> None:
    if unit.kind is Kind.ANGLE and kind is Kind.ANGLE and unit.size != 1:
        raise InputError(f"angles must be in degrees, not {unit.name}")
    if unit.kind is not kind.dimension or (unit.kind is Kind.RATIO and unit.name != "%"):
        raise InputError(f"{unit.name} is not a unit of {kind.value}")


@lru_cache(maxsize=1024)
def stated_unit(remark: str, kind: Kind) -> Unit | None:
    """The unit that a remark gives for a number of this kind. A choice, such as `m or ft`, gives none."""
    found, strange = scan(remark)
    if kind is Kind.ELEVATION and _DEPTH.search(remark):
        raise InputError(f"'{remark.strip('()[]')}' is a depth, and an elevation is needed")
    # A ratio may come with its definition or symbol, such as u/γh or g.
    if kind is Kind.RATIO:
        found = tuple(unit for unit in found if len(unit.name) > 1 or unit.name in "%‰°m")
        strange = tuple(word for word in strange if not word.isalpha())
    if strange:
        raise InputError(f"the unit '{strange[0]}' is not known. If it is a remark, move it to a note")
    fitting = [unit for unit in found if kind is Kind.ANY or unit.kind is kind.dimension]
    # A capital letter alone is a symbol, as in `strength (T)`.
    others = [unit for unit in found if not (len(unit.name) == 1 and unit.name.isupper()) and unit.name != "'"]
    if len(fitting) > 1 and not fitting[0].equals(fitting[1]) and re.search(r" or |/", remark):
        return None
    unit = next(iter(fitting or others), None)
    if unit and kind is not Kind.ANY:
        require_kind(unit, kind)
    return unit
