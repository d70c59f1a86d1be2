"""Formula text as Calc's API has it: semicolons between arguments, and bars between the rows of an array."""

from __future__ import annotations

import re
from typing import NamedTuple

_TEXT = r'"(?:[^"]|"")*"'
_WORD = r"(?:'(?:[^']|'')*'|\[[^\]]*\]|[\w.$:!#?\\])+"
_TOKEN = re.compile(rf"{_TEXT}|{_WORD}\(?|.", re.DOTALL)
_REFERENCE = re.compile(r"(?![\d.]+(E\d*)?$)[$'\w].*(?<!\()")


class Call(NamedTuple):
    """A function's call, or a bare pair of brackets. `opening` ends with the bracket."""

    opening: str
    arguments: list[list[str | Call]]

    def __str__(self) -> str:
        return f"{self.opening}{';'.join(map(text, self.arguments))})"


def tokens(formula: str) -> list[str]:
    """A call's name and its opening bracket are one token."""
    return _TOKEN.findall(formula)


def may_be_reference(token: str) -> bool:
    return bool(_REFERENCE.fullmatch(token))


def parsed(formula: str) -> list[str | Call]:
    open_calls, in_array = [Call("", [[]])], False
    for token in tokens(formula):
        in_array = token == "{" or (in_array and token != "}")
        arguments = open_calls[-1].arguments
        if token.endswith("("):
            open_calls.append(Call(token, [[]]))
            arguments[-1].append(open_calls[-1])
        elif token == ")" and len(open_calls) > 1:
            open_calls.pop()
        elif token == ";" and len(open_calls) > 1 and not in_array:
            arguments.append([])
        else:
            arguments[-1].append(token)
    return open_calls[0].arguments[0]


def text(parts: list[str | Call]) -> str:
    return "".join(map(str, parts))


def solid(parts: list[str | Call]) -> list[str | Call]:
    return [part for part in parts if isinstance(part, Call) or not part.isspace()]
