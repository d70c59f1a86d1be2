"""The record of a run's finished rows, from which a stopped run goes on. It is removed when the run is complete."""

import contextlib
import hashlib
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import xlslope
from xlslope.hosts.headless.batch.file_names import SUMMARY
from xlslope.hosts.headless.batch.rows import Row
from xlslope.hosts.headless.batch.workers import Filled
from xlslope.hosts.headless.forms.source import Source

FILE_NAME = f"{SUMMARY}.progress"


def _digest(content: Any) -> str:
    return hashlib.sha256(content if isinstance(content, bytes) else ascii(content).encode()).hexdigest()


class Progress:
    """A row is finished only if it had the same template, map, engine and values, and its file is as it was left."""

    def __init__(self, folder: Path, source: Source, rows: Sequence[Row]) -> None:
        self.folder, self.path = folder, folder / FILE_NAME
        self._setup = _digest((xlslope.__version__, _digest(source.content), source.engine, source.names))
        self._run = _digest(list(map(self._key, rows)))
        self._entries: dict[str, dict[str, Any]] = {}
        with contextlib.suppress(OSError):
            for line in self.path.read_bytes().splitlines():
                # A kill may cut the last line short.
                with contextlib.suppress(ValueError, LookupError, TypeError):
                    entry = json.loads(line)
                    self._entries[entry["key"]] = entry
        self.finished = {row.number: filled for row in rows if (filled := self._earlier(row))}
        self.is_resumed = bool(self.finished) or self._run in self._entries

    def _key(self, row: Row) -> str:
        return _digest((self._setup, row.file_name, sorted(row.changes.items()), row.problem))

    def _earlier(self, row: Row) -> Filled | None:
        with contextlib.suppress(OSError, LookupError):
            entry = self._entries[self._key(row)]
            if entry["file"] == _digest((self.folder / row.file_name).read_bytes()):
                return Filled(None, entry["results"], entry["warnings"], entry["problem"], entry["doubts"])
        return None

    def _append(self, entry: dict[str, Any]) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        with self.path.open("a", encoding="ascii") as file:
            file.write("\n" + json.dumps(entry))

    def start(self) -> None:
        self._append({"key": self._run})

    def record(self, row: Row, filled: Filled) -> None:
        """Before the workbook is written, so that there is never one that the record does not know."""
        found = {"results": filled.results, "warnings": filled.warnings, "doubts": filled.doubts}
        self._append({"key": self._key(row), "file": _digest(filled.book), "problem": filled.problem, **found})

    def complete(self) -> None:
        self.path.unlink(missing_ok=True)
