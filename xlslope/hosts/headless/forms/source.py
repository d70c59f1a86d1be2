"""All that decides how a form is calculated, in a shape that can be sent to another process."""

from dataclasses import dataclass
from pathlib import Path

from xlslope.errors import located
from xlslope.hosts.headless.calculator import Calculator
from xlslope.hosts.headless.forms.map_file import read_map
from xlslope.workbook.book import Name
from xlslope.workbook.package import Package
from xlslope.workbook.reading import read_book


@dataclass(frozen=True)
class Source:
    content: bytes
    engine: str = "builtin"
    names: tuple[Name, ...] = ()

    @classmethod
    def of(cls, content: bytes, file_name: str, engine: str, map_path: Path | None) -> "Source":
        if map_path is None:
            return cls(content, engine)
        with located(file_name):
            book = read_book(Package(content))
        return cls(content, engine, tuple(read_map(book, map_path)))

    def calculator(self) -> Calculator:
        return Calculator(self.content, engine=self.engine, names=self.names)
