"""Formulas and workbooks calculated with no spreadsheet program."""

from xlslope.hosts.headless.recalculation import Calculator, Failure, Recalculation, evaluate, recalculate

__all__ = ["Calculator", "Failure", "Recalculation", "evaluate", "recalculate"]
