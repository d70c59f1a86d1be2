"""Does for a spreadsheet what Calc does not: binds the calls, keeps blanks blank, and lets tables spill."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from com.sun.star.frame.InfobarType import WARNING

from . import cells as at
from .cells import Cells
from .formulas import Calls

NOTICE = "xlslope"
# A table that changes size can change the size of those that read it.
_MOST_ROUNDS = 20
Table = Any


def _shows(shown: Table, table: Table) -> bool:
    return all(a == b for row, other in zip(shown, table) for a, b in zip(row, other))  # noqa: B905


class Binding:
    def __init__(self, document: Any, calls: Calls) -> None:
        self.document, self.calls = document, calls
        # What the functions have returned since the sizes were last checked.
        self.tables: list[Table] = []
        self.problems: list[str] = []

    def update(self) -> None:
        with self._unseen():
            for sheet in self.document.Sheets:
                self._bind_names(sheet.NamedRanges, sheet)
            self._bind_names(self.document.NamedRanges, self.document.Sheets[0])
            for cells, is_array in self._formulas():
                self._bind(cells, is_array)
            for _ in range(_MOST_ROUNDS):
                if not self._fit_tables():
                    break
            self.tables.clear()

    def show_problems(self) -> None:
        view = self.document.CurrentController
        if self.problems and view:
            if view.hasInfobar(NOTICE):
                view.removeInfobar(NOTICE)
            view.appendInfobar(NOTICE, "xlslope", " ".join(list(dict.fromkeys(self.problems))[:3]), WARNING, (), True)
            self.problems.clear()

    @contextmanager
    def _unseen(self) -> Iterator[None]:
        """These edits are undone with the user's last one, and are no reason to save."""
        document, undo = self.document, self.document.UndoManager
        was_modified, was_editable = document.isModified(), document.IsChangeReadOnlyEnabled
        begin, end = undo.lock, undo.unlock
        if undo.isUndoPossible() and not undo.isRedoPossible():
            begin, end = undo.enterHiddenUndoContext, undo.leaveUndoContext
        document.IsChangeReadOnlyEnabled = True
        begin()
        try:
            yield
        finally:
            end()
            document.IsChangeReadOnlyEnabled = was_editable
            if not was_modified:
                document.setModified(False)

    def _formulas(self) -> list[tuple[Cells, bool]]:
        return [found for sheet in self.document.Sheets for found in at.formula_cells(sheet, self.calls.are_in)]

    def _rewritten(self, formula: str, sheet: Any) -> str:
        def is_blank(reference: str) -> bool:
            cells = at.referred_to(self.document, sheet, reference)
            if cells is None or at.shape(cells) != (1, 1):
                return False
            # A protected sheet takes edits only while it opens, so there any cell may be the one that is cleared.
            return sheet.isProtected() or not at.filled_count(cells)

        return self.calls.bound(formula, is_blank)

    def _bind_names(self, names: Any, sheet: Any) -> None:
        for name in [name for name in names if self.calls.are_in(name.Content)]:
            if (wanted := self._rewritten(f"={name.Content}", sheet)[1:]) != name.Content:
                name.Content = wanted

    def _bind(self, cells: Cells, is_array: bool) -> None:
        formula = at.formula_of(cells)
        if (wanted := self._rewritten(formula, cells.Spreadsheet)) != formula:
            at.enter(cells, wanted, is_array)
            if at.formula_of(cells) == formula:
                sheet = cells.Spreadsheet.Name
                self.problems.append(f"Do not trust the results on {sheet}: unprotect it, save, and open it again.")

    def _fit_tables(self) -> bool:
        """Calc does not say which cell is calling, so a table's cells are known by what they show."""
        holders = [
            (cells, is_array, cells.DataArray)
            for cells, is_array in self._formulas()
            if is_array or self.calls.is_one_table(at.formula_of(cells))
        ]
        tables, self.tables = self.tables, []
        misfits = [
            (cells, is_array)
            for cells, is_array, shown in holders
            if any((len(table), len(table[0])) != at.shape(cells) and _shows(shown, table) for table in tables)
        ]
        for cells, is_array in misfits:
            self._fit(cells, is_array)
        return bool(misfits)

    def _fit(self, cells: Cells, is_array: bool) -> None:
        formula, earlier = at.formula_of(cells), len(self.tables)
        # Two tables may begin alike. Entered again, this one is the last to be calculated.
        at.enter(cells, formula, is_array)
        shown, latest = cells.DataArray, self.tables[earlier:][-1:]
        if latest and _shows(shown, latest[0]):
            self._resize(cells, is_array, len(latest[0]), len(latest[0][0]))
            self.tables = [table for table in self.tables if table is not latest[0]]
        elif cells.Spreadsheet.isProtected():
            self.problems.append(f"The table at {at.address(cells)} may be cut short: unprotect its sheet.")

    def _resize(self, cells: Cells, is_array: bool, height: int, width: int) -> None:
        formula, (old_height, old_width) = at.formula_of(cells), at.shape(cells)
        if (height, width) == (old_height, old_width):
            return
        room = at.resized(cells, height, width)
        if at.filled_count(room) > min(height, old_height) * min(width, old_width):
            self.problems.append(
                f"The table at {at.address(cells)} is cut short: it needs {height} empty rows and {width} columns."
            )
            return
        at.enter(cells, "", is_array)
        at.enter(room, formula, is_array=True)
        # Calc calculates a cell when it is read.
        room.getDataArray()
