"""The one function that our VBA calls. Saved .xlsm files hold its name and its failure mark, so neither may change."""

from typing import Any

import xlwings as xw

from xlslope.errors import XlslopeError
from xlslope.udfs import FUNCTIONS
from xlslope.udfs.declaration import Answer
from xlslope.udfs.registration import READ_OPTIONS, shortened

_ERROR_CODES = {"#VALUE!": 2015, "#NAME?": 2029, "#NUM!": 2036}
# Longer text in an array from VBA can turn the whole array into #VALUE!.
_LONGEST_TEXT_IN_ARRAY = 255


def _failure(error: str, message: str) -> str:
    """An exception would cross COM as a traceback, so a failure goes as marked text that VBA makes a real error."""
    return f"xlslope failure {_ERROR_CODES[error]} {message}"


@xw.func
@xw.arg("*given", **READ_OPTIONS)
def answer(name: str, *given: Any) -> Answer:
    if name not in FUNCTIONS:
        return _failure("#NAME?", f"this version of xlslope has no {name}. Upgrade it, then run: xlslope install")
    try:
        result = FUNCTIONS[name](*given)
    except XlslopeError as error:
        return _failure(error.cell_error, str(error))
    except MemoryError:
        return _failure("#NUM!", "there is not enough memory for this input")
    except Exception as error:
        return _failure("#VALUE!", f"a fault in xlslope, not in your input: {type(error).__name__}: {error}")
    if not isinstance(result, list):
        return result
    return [[shortened(c, _LONGEST_TEXT_IN_ARRAY) if isinstance(c, str) else c for c in row] for row in result]
