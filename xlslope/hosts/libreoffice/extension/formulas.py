"""Formula text as Calc's API has it: semicolons between arguments, and bars between the rows of an array."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

_TOKEN = re.compile(r""""(?:[^"]|"")*"|(?:'(?:[^']|'')*'|\[[^\]]*\]|[\w.$:!#?\\])+\(?|.""", re.DOTALL)
_REFERENCE = re.compile(r"[$'\w].*(?<!\()")
WHY = "XLSLOPE_WHY"


def tokens(formula: str) -> list[str]:
    """A call's name and its opening bracket are one token."""
    return _TOKEN.findall(formula)


def may_be_reference(token: str) -> bool:
    return bool(_REFERENCE.fullmatch(token)) and not re.fullmatch(r"[\d.]+(E\d*)?", token)


class Calls:
    """Finds and rewrites the calls of xlslope's functions."""

    def __init__(self, service: str, names: Iterable[str]) -> None:
        self.service = service
        # Bare, or after what Excel or Calc has put in front: [1]!, a path, _xludf. or the service.
        self._call = re.compile(rf"(?<!\w)({'|'.join(names)})\(", re.IGNORECASE)

    def name_of(self, token: str) -> str | None:
        found = self._call.search(token) if token.endswith("(") else None
        return found[1].upper() if found else None

    def are_in(self, formula: str) -> bool:
        return bool(self._call.search(formula)) and any(map(self.name_of, tokens(formula)))

    def outermost(self, formula: str) -> str | None:
        """The function, if the whole formula is one call of it."""
        parts = [token for token in tokens(formula[1:]) if not token.isspace()]
        depth = 0
        for token in parts[:-1]:
            depth += token.endswith("(") - (token == ")")
            if depth == 0:
                return None
        return self.name_of(parts[0]) if parts else None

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
