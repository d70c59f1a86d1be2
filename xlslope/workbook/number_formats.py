"""A number as an Excel format shows it. formualizer's TEXT ignores exponents, conditions and marks between digits."""

import operator
import re
from decimal import ROUND_HALF_UP, Context, Decimal

_PIECE = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|e[+-]0+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[\d.]+(?:e[+-]?\d+)?)\]", re.IGNORECASE)
_TESTS = {"<": "lt", "<=": "le", ">": "gt", ">=": "ge", "=": "eq", "<>": "ne"}
# What each placeholder shows where the number has no digit.
_PLACES = {"0": "0", "#": "", "?": " "}
_HALF_UP = Context(prec=700, rounding=ROUND_HALF_UP)


def is_date_format(pattern: str) -> bool:
    return any(piece.lower() in ("d", "y", "m", "h", "s") for piece in _PIECE.findall(pattern))


def _section(value: float, pattern: str) -> tuple[list[str], str]:
    """The pieces that apply to this value, and the sign to put before them."""
    sections: list[list[str]] = [[]]
    for piece in _PIECE.findall(pattern):
        if piece == ";":
            sections.append([])
        else:
            sections[-1].append(piece)
    conditions = [next(filter(None, map(_CONDITION.fullmatch, section)), None) for section in sections]
    sign = "-" if value < 0 else ""
    if any(conditions):
        met = (not test or getattr(operator, _TESTS[test[1]])(value, float(test[2])) for test in conditions)
        return next((section for section, holds in zip(sections, met, strict=True) if holds), ["General"]), sign
    index = 1 if value < 0 else 2 if value == 0 else 0
    return (sections[index], "") if 0 < index < len(sections) else (sections[0], sign)


def _literal(piece: str) -> str:
    if len(piece) == 1:
        return piece
    return {'"': piece[1:-1], "\\": piece[1:], "_": " "}.get(piece[0], "")


def _whole_part(pieces: list[str], digits: str) -> str:
    places = [index for index, piece in enumerate(pieces) if piece in _PLACES]
    shown = [_PLACES.get(piece, "" if piece == "," else _literal(piece)) for piece in pieces]
    if not places:
        return "".join(shown) + digits
    if "," in pieces[places[0] : places[-1]] and digits:
        digits = f"{int(digits):,}"
    for index in reversed(places[1:]):
        shown[index], digits = digits[-1:] or shown[index], digits[:-1]
    shown[places[0]] = digits or shown[places[0]]
    return "".join(shown)


def _fraction(pieces: list[str], digits: str) -> str:
    left = iter(digits)
    return "".join(next(left, _PLACES[piece]) if piece in _PLACES else _literal(piece) for piece in pieces)


def formatted(value: float, pattern: str) -> str | None:
    """None for a date, a fraction, and other formats that are rare in a calculation."""
    pieces, sign = _section(value, pattern)
    number = Decimal(f"{abs(value):.15g}").scaleb(2 * pieces.count("%"))
    if any(piece.lower() in ("general", "@") for piece in pieces):
        general = f"{float(number):.10G}"
        return sign + "".join(general if piece.lower() in ("general", "@") else _literal(piece) for piece in pieces)
    if is_date_format(pattern) or "/" in pieces or re.search(r"[0#?],(?![0#?])", pattern):
        return None
    point = pieces.index(".") if "." in pieces else len(pieces)
    decimals = sum(piece in _PLACES for piece in pieces[point:])
    for index, piece in enumerate(pieces):
        if piece[:2].upper() in ("E+", "E-"):
            if [place for place in pieces[:point] if place in _PLACES] != ["0"]:
                return None
            number = Context(decimals + 1, ROUND_HALF_UP).plus(number)
            power = number.adjusted() if number else 0
            mark = "-" if power < 0 else piece[1].strip("-")
            number, pieces[index] = number.scaleb(-power), f'"{piece[0]}{mark}{abs(power):0{len(piece) - 2}}"'
    rounded = _HALF_UP.quantize(number, Decimal(1).scaleb(-min(decimals, 300)))
    whole, _, part = f"{rounded:f}".partition(".")
    has_places = any(piece in _PLACES for piece in pieces)
    text = _whole_part(pieces[:point], whole.lstrip("0") if has_places else "")
    return (sign if rounded else "") + text + _fraction(pieces[point:], part.rstrip("0"))
