"""A number as an Excel format shows it."""

import operator
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

_PIECE = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|e[+-]0+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[\d.]+(?:e[+-]?\d+)?)\]", re.IGNORECASE)
_TESTS = {"<": "lt", "<=": "le", ">": "gt", ">=": "ge", "=": "eq", "<>": "ne"}
# What each placeholder shows where the number has no digit.
_PLACES = {"0": "0", "#": "", "?": " "}
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_FRACTION = re.compile(r"[^0#?]*(?:[0#?,]+ +)?([#?]+|0) */ *([1-9]\d*|[#?]+|0)[^0#?]*")
_RARE = re.compile(r"[Ee][+-]|[%,].*\^|\^.*[%,0#?]")
_HALF_UP = Context(prec=700, rounding=ROUND_HALF_UP)


def is_date_format(pattern: str) -> bool:
    return any(piece.lower() in ("d", "y", "m", "h", "s") for piece in _PIECE.findall(pattern))


def shows_date(pieces: list[str]) -> bool:
    return is_date_format("".join(pieces)) or any(map(_ELAPSED.fullmatch, pieces))


def _marks(pieces: list[str]) -> str:
    """One character for each piece: ^ for an exponent, and ' for quoted text and the like."""
    return "".join(piece if len(piece) == 1 else "^" if piece[0] in "Ee" else "'" for piece in pieces)


def _sections(pattern: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for piece in _PIECE.findall(pattern):
        if piece == ";":
            sections.append([])
        else:
            sections[-1].append(piece)
    return sections


def section(value: float, pattern: str) -> tuple[list[str], str]:
    """The pieces that apply to this value, and the sign to put before them."""
    sections = _sections(pattern)
    if len(sections) > 1 and "@" in sections[-1]:
        sections.pop()
    conditions = [next(filter(None, map(_CONDITION.fullmatch, pieces)), None) for pieces in sections]
    sign = "-" if value < 0 else ""
    if any(conditions):
        met = (not test or getattr(operator, _TESTS[test[1]])(value, float(test[2])) for test in conditions)
        return next((pieces for pieces, holds in zip(sections, met, strict=True) if holds), ["General"]), sign
    index = 1 if value < 0 else 2 if value == 0 else 0
    return (sections[index], "") if 0 < index < len(sections) else (sections[0], sign)


def literal(piece: str) -> str:
    if len(piece) == 1:
        return piece
    if piece.startswith("[$"):  # a currency, then its locale
        return piece[2:-1].partition("-")[0]
    return {'"': piece[1:-1], "\\": piece[1:], "_": " "}.get(piece[0], "")


def _whole_part(pieces: list[str], digits: str) -> str:
    places = [index for index, piece in enumerate(pieces) if piece in _PLACES]
    shown = list(map(literal, pieces))
    if not places:
        return "".join(shown) + digits
    commas = [at for at in range(places[0] + 1, places[-1]) if pieces[at] == "," and pieces[at - 1] in "0#?,"]
    for index in places + commas:
        shown[index] = ""
    for power in range(max(len(digits), len(places))):
        index = places[max(len(places) - 1 - power, 0)]
        digit = digits[-1 - power] if power < len(digits) else _PLACES[pieces[index]]
        mark = "," if digit.isdigit() else digit
        shown[index] = digit + (mark if commas and power and not power % 3 else "") + shown[index]
    return "".join(shown)


def _decimals(pieces: list[str], digits: str) -> str:
    left = iter(digits)
    return "".join(next(left, _PLACES[piece]) if piece in _PLACES else literal(piece) for piece in pieces)


def _common_fraction(pieces: list[str], number: Decimal) -> str | None:
    """As in "# ??/??" and "# ?/16"."""
    if not (found := _FRACTION.fullmatch(_marks(pieces))):
        return None
    before, above, below = pieces[: found.start(1)], found[1], found[2]
    if below[0] in _PLACES:
        top, bottom = Fraction(number).limit_denominator(10 ** len(below) - 1).as_integer_ratio()
    else:
        top, bottom = int(number * int(below) + Decimal("0.5")), int(below)
    is_mixed = any(piece in _PLACES for piece in before)
    whole, top = divmod(top, bottom) if is_mixed else (0, top)
    slash = "".join(map(literal, pieces[found.end(1) : found.start(2)]))
    part = _whole_part(list(above), str(top)) + slash + str(bottom).ljust(below.count("?"))
    if is_mixed and not top and above != "0":
        part = " " * len(part) if "?" in above + below else ""
    digits = str(whole) if whole or (is_mixed and not top) else ""
    return _whole_part(before, digits) + part + "".join(map(literal, pieces[found.end(2) :]))


def _general(number: Decimal) -> str:
    """In eleven characters."""
    if number and not -5 < number.adjusted() < 11:
        plain = f"{number.normalize():f}"
        return plain if len(plain) <= 11 else re.sub(r"\.?0*E", "E", f"{float(number):.5E}")
    places = max(9 - max(number.adjusted(), 0), 0)
    return f"{_HALF_UP.quantize(number, Decimal(1).scaleb(-places)).normalize():f}"


def _thousands(pieces: list[str]) -> int:
    """Takes out the commas that follow the last digit of a part. Each divides the number by 1,000."""
    marks = _marks(pieces)
    commas = [at for found in re.finditer(r"(?<=[0#?.]),+(?![0#?,])", marks) for at in range(*found.span())]
    for at in reversed(commas):
        del pieces[at]
    return len(commas)


def formatted_text(text: str, pattern: str) -> str:
    sections = _sections(pattern)
    if len(sections) < 4 and "@" not in sections[-1]:
        return text
    return "".join(text if piece.lower() in ("general", "@") else literal(piece) for piece in sections[-1])


def formatted(value: float, pattern: str) -> str | None:
    """None for a date or a time, and for rare kinds of fraction and exponent."""
    pieces, sign = section(value, pattern)
    is_rare = _RARE.search(_marks(pieces))
    number = Decimal(f"{abs(value):.15g}").scaleb(2 * pieces.count("%") - 3 * _thousands(pieces))
    if any(piece.lower() in ("general", "@") for piece in pieces):
        general = _general(number)
        return sign + "".join(general if piece.lower() in ("general", "@") else literal(piece) for piece in pieces)
    if shows_date(pieces) or is_rare:
        return None
    if "/" in pieces:
        return None if (text := _common_fraction(pieces, number)) is None else sign + text
    point = pieces.index(".") if "." in pieces else len(pieces)
    decimals = sum(piece in _PLACES for piece in pieces[point:])
    for index, piece in enumerate(pieces):
        if piece[:2].upper() in ("E+", "E-"):
            # With several places before the point, as in ##0.0E+0, the power is a multiple of their count.
            step = max(sum(place in _PLACES for place in pieces[:point]), 1)
            number = Context(decimals + 1 + number.adjusted() % step, ROUND_HALF_UP).plus(number)
            power = number.adjusted() // step * step if number else 0
            mark = "-" if power < 0 else piece[1].strip("-")
            number, pieces[index] = number.scaleb(-power), f'"{piece[0]}{mark}{abs(power):0{len(piece) - 2}}"'
    rounded = _HALF_UP.quantize(number, Decimal(1).scaleb(-min(decimals, 300)))
    whole, _, part = f"{rounded:f}".partition(".")
    has_places = any(piece in _PLACES for piece in pieces)
    text = _whole_part(pieces[:point], whole.lstrip("0") if has_places else "")
    return (sign if rounded and pieces else "") + text + _decimals(pieces[point:], part.rstrip("0"))
