"""A cell's call, for a host in another process, where an exception cannot follow."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlslope.errors import XlslopeError
from xlslope.udfs import FUNCTIONS
from xlslope.udfs.declaration import Answer


class Refusal(NamedTuple):
    error: str
    message: str


def answer_to(name: str, given: Sequence[Any]) -> Answer | Refusal:
    if name not in FUNCTIONS:
        return Refusal("#NAME?", f"this version of xlslope has no {name}. Upgrade it, then run: xlslope install")
    try:
        return FUNCTIONS[name](*given)
    except XlslopeError as error:
        return Refusal(error.cell_error, str(error))
    except MemoryError:
        return Refusal("#NUM!", "there is not enough memory for this input")
    except Exception as error:
        return Refusal("#VALUE!", f"a fault in xlslope, not in your input: {type(error).__name__}: {error}")
