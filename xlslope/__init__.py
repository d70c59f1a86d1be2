"""Slope stability and its reliability, as worksheet functions and as a Python library."""

from xlslope.errors import AnalysisError, InputError, XlslopeError

__version__ = "0.1.0"
__all__ = ["AnalysisError", "InputError", "XlslopeError", "__version__"]
