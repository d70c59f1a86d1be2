"""Formula text as Calc's API has it: semicolons between arguments, and bars between the rows of an array."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

_TOKEN = re.compile(r""""(?:[^"]|"")*"|(?:'(?:[^']|'')*'|\[[^\]]*\]|[\w.$:!#?\\])+\(?|.""", re.DOTALL)
_REFERENCE = re.compile(r"[$'\w].*(?<!\()")
_AROUND_TABLES = ("IF(", '<"";', ";", '&"")')
WHY = "XLSLOPE_WHY"


def tokens(formula: str) -> list[str]:
    """A call's name and its opening bracket are one token."""
    return _TOKEN.findall(formula)


def may_be_reference(token: str) -> bool:
    return bool(_REFERENCE.fullmatch(token)) and not re.fullmatch(r"[\d.]+(E\d*)?", token)


class Calls:
    """Finds and rewrites the calls of xlslope's functions."""

    def __init__(self, service: str, names: Iterable[str], tables: Iterable[str]) -> None:
        self.service, self.tables = service, frozenset(tables)
        # Bare, or after what Excel or Calc has put in front: [1]!, a path, _xludf. or the service.
        self._call = re.compile(rf"(?<!\w)({'|'.join(names)})\(", re.IGNORECASE)

    def name_of(self, token: str) -> str | None:
        found = self._call.search(token) if token.endswith("(") else None
        return found[1].upper() if found else None

    def are_in(self, formula: str) -> bool:
        return bool(self._call.search(formula)) and any(map(self.name_of, tokens(formula)))

    def _table_at(self, parts: list[str], start: int) -> list[str]:
        """The tokens of the call that starts here, if it gives a table."""
        if start >= len(parts) or self.name_of(parts[start]) not in self.tables:
            return []
        depth = 0
        for index in range(start, len(parts)):
            depth += parts[index].endswith("(") - (parts[index] == ")")
            if depth == 0:
                return parts[start : index + 1]
        return []

    def is_one_table(self, formula: str) -> bool:
        parts = tokens(self.as_typed(formula)[1:].strip())
        return self._table_at(parts, 0) == parts

    def with_comparable_text(self, formula: str) -> str:
        """To Calc, text in an add-in's table equals no other text, so VLOOKUP fails, until & has made it anew.

        Any number is less than any text. ISTEXT would look at one cell only, outside an array formula.
        """
        parts, index = tokens(formula), 0
        open_calls: list[str | None] = [None]
        while index < len(parts):
            token = parts[index]
            if not open_calls[-1] and (call := self._table_at(parts, index)):
                parts[index : index + len(call)] = ["".join(call).join(_AROUND_TABLES)]
            elif token.endswith("("):
                open_calls.append(open_calls[-1] or self.name_of(token))
            elif token == ")" and len(open_calls) > 1:
                open_calls.pop()
            index += 1
        return "".join(parts)

    def as_typed(self, formula: str) -> str:
        """Undoes `with_comparable_text`. Where the user has edited one of the three copies, that one counts."""
        parts = tokens(formula)
        for start in reversed(range(len(parts))):
            copies, index = [], start
            for glue in map(tokens, _AROUND_TABLES):
                if parts[index : index + len(glue)] != glue:
                    break
                copies.append(self._table_at(parts, index + len(glue)))
                index += len(glue) + len(copies[-1])
            if len(copies) == len(_AROUND_TABLES) and all(copies[:3]) and not copies[3]:
                parts[start:index] = min(copies[:3], key=copies.count)
        return "".join(parts)

    def bound(self, formula: str) -> str:
        return "".join(f"{self.service}.{name}(" if (name := self.name_of(t)) else t for t in tokens(formula))

    def with_blanks_kept(self, formula: str, is_blank: Callable[[str], bool]) -> str:
        """Calc hands an add-in 0 for a blank cell, where an empty text is a blank to every xlslope function."""
        parts = tokens(formula)
        solid = [index for index, token in enumerate(parts) if not token.isspace()]
        open_calls: list[str | None] = []
        for before, index, after in zip(solid, solid[1:], solid[2:]):  # noqa: B905
            token = parts[index]
            if token.endswith("("):
                # A bare bracket changes nothing about what is inside it.
                open_calls.append(open_calls[-1] if token == "(" and open_calls else self.name_of(token))
            elif token == ")":
                del open_calls[-1:]
            elif open_calls and open_calls[-1] not in (None, WHY) and may_be_reference(token):
                is_argument = parts[before].endswith(("(", ";")) and parts[after] in (")", ";")
                if is_argument and is_blank(token):
                    parts[index] = f'IF(ISBLANK({token});"";{token})'
        return "".join(parts)

    def for_excel(self, token: str) -> str:
        name = self.name_of(token)
        return f"{name}(" if name else {";": ",", "|": ";"}.get(token, token)
