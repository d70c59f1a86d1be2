"""Headings, paragraphs, tables and figures that flow down A4 pages. Lengths are in points."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.ft2font import LoadFlags
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 595.0, 842.0, 54.0, 553.0, 92.0, 792.0
NAVY, GREY, RULE, RED = "#1F3A5F", "#595959", "#D0D5DD", "#B42318"
VERDICT_COLOURS = {"PASS": "#1E6B3A", "FAIL": RED, "NO RESULT": "#9A5B00"}
BODY, LEADING, PADDING = 8.0, 1.5, 8.0
_FONT = "DejaVu Sans"
# For a project's name in a script that the bundled font lacks.
_OTHER_FONTS = ("Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Nirmala UI", "Arial Unicode MS", "Noto Sans CJK JP")


@contextmanager
def report_style() -> Iterator[None]:
    """Independent of the user's matplotlib settings. A $ in a cell is never mathematics."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(
            {"font.family": [_FONT, *(name for name in _OTHER_FONTS if name in installed)], "font.size": BODY}
        )
        matplotlib.rcParams.update({"text.parse_math": False, "pdf.fonttype": 42, "axes.edgecolor": "#98A2B3"})
        yield


@lru_cache(maxsize=2048)
def _letter_width(letter: str) -> float:
    font = font_manager.get_font(font_manager.findfont(_FONT))
    if not font.get_char_index(ord(letter)):
        return 1.0
    font.set_size(100, 72)
    return font.load_char(ord(letter), LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100


def text_width(text: str, size: float = BODY) -> float:
    return size * sum(map(_letter_width, text))


def wrapped(text: str, width: float, size: float = BODY) -> list[str]:
    """A word longer than a line is broken."""
    lines, used = [""], 0.0
    for word in text.split():
        for piece in [f" {word}"] if text_width(word, size) <= width else f" {word}":
            if lines[-1] and used + text_width(piece, size) > width:
                lines.append("")
                used = 0.0
            piece = piece if lines[-1] else piece.lstrip()
            lines[-1] += piece
            used += text_width(piece, size)
    return lines


class Pages:
    def __init__(self, title: str, details: str, footer: str) -> None:
        self.title, self.details, self.footer = title, details, footer
        self.figures: list[Figure] = []
        self.y = BOTTOM

    def _text(self, x: float, y: float, text: str, size: float = BODY, **style: Any) -> None:
        self.figures[-1].text(x / WIDTH, 1 - y / HEIGHT, text, size=size, **style)

    def _rule(self, y: float, right: float = RIGHT, colour: str = RULE) -> None:
        self.figures[-1].add_artist(Line2D([LEFT / WIDTH, right / WIDTH], [1 - y / HEIGHT] * 2, color=colour, lw=0.5))

    def _need(self, height: float) -> bool:
        """Start a page if this much does not fit, and say whether that happened."""
        if self.y + height <= BOTTOM:
            return False
        self.figures.append(Figure(figsize=(WIDTH / 72, HEIGHT / 72)))
        self._text(LEFT, 48, wrapped(self.title, RIGHT - LEFT, 16)[0], 14, color=NAVY, weight="bold")
        for number, line in enumerate(wrapped(self.details, RIGHT - LEFT)[:2]):
            self._text(LEFT, 63 + 11 * number, line, color=GREY)
        self._rule(80, colour=NAVY)
        self.y = TOP
        return True

    def heading(self, text: str, size: float = 11, keep: float = 70) -> None:
        """`keep` is the room that what follows needs on the same page."""
        self._need(2 * size + keep)
        for line in wrapped(text, RIGHT - LEFT, 1.15 * size):
            self.y += 1.7 * size
            self._text(LEFT, self.y, line, size, color=NAVY, weight="bold")
        self.y += 0.6 * size

    def paragraph(self, text: str, colour: str = "black") -> None:
        for line in wrapped(text, RIGHT - LEFT):
            self._need(LEADING * BODY)
            self.y += LEADING * BODY
            self._text(LEFT, self.y - 3, line, color=colour)
        self.y += 4

    def _row(self, cells: Sequence[list[str]], widths: Sequence[float], size: float, header: bool) -> None:
        height, x = size * (LEADING * max(map(len, cells)) + 0.2), LEFT + PADDING / 2
        if header:
            corner = (LEFT / WIDTH, 1 - (self.y + height) / HEIGHT)
            self.figures[-1].add_artist(Rectangle(corner, sum(widths) / WIDTH, height / HEIGHT, color="#E8EEF6", lw=0))
        for lines, width in zip(cells, widths, strict=True):
            for number, line in enumerate(filter(None, lines)):
                verdict = VERDICT_COLOURS.get(line)
                colour, weight = verdict or (NAVY if header else "black"), "bold" if verdict else "normal"
                self._text(x, self.y + size * (1.2 + LEADING * number), line, size, color=colour, weight=weight)
            x += width
        self.y += height
        self._rule(self.y, LEFT + sum(widths))

    def table(self, rows: Sequence[Sequence[str]], header: bool = False, widths: Sequence[float] = ()) -> None:
        """A table too wide for the page is printed in parts, each with the first column."""
        size, room = BODY if len(rows[0]) <= 8 else BODY - 1.5, RIGHT - LEFT
        if not widths:
            widest = max(110.0, 0.9 * room / len(rows[0]), 330.0 if len(rows[0]) == 2 else 0)
            natural = [max(text_width(cell, size) for cell in column) for column in zip(*rows, strict=True)]
            widths = [min(max(width + 1, 22), widest) + PADDING + 6 for width in natural]
        fitting = max(sum(sum(widths[: n + 1]) <= room + 1 for n in range(len(widths))), 2)
        shown = widths[:fitting]
        lines = [[wrapped(c, w - PADDING, size)[:40] for c, w in zip(row, shown, strict=False)] for row in rows]
        for number, cells in enumerate(lines):
            first = header and not number
            if self._need(size * LEADING * (max(map(len, cells)) + 3 * first)) and header and not first:
                self._row(lines[0], shown, size, header=True)
            self._row(cells, shown, size, first)
        self.y += 8
        if fitting < len(widths):
            self.table([[row[0], *row[fitting:]] for row in rows], header)

    def axes(self, height: float, across: int = 1) -> list[Axes]:
        """Room for figures side by side. `height` takes in their titles, labels and legends."""
        self._need(height)
        each, self.y = (RIGHT - LEFT) / across, self.y + height
        bottom, tall = 1 - (self.y - 62) / HEIGHT, (height - 86) / HEIGHT
        return [
            self.figures[-1].add_axes(((LEFT + n * each + 52) / WIDTH, bottom, (each - 58) / WIDTH, tall))
            for n in range(across)
        ]

    def pdf(self) -> bytes:
        file = io.BytesIO()
        with PdfPages(file, metadata={"Title": self.title, "Creator": "xlslope"}) as document:
            for number, figure in enumerate(self.figures, start=1):
                style: dict[str, Any] = {"size": 7, "color": GREY}
                figure.text(LEFT / WIDTH, 26 / HEIGHT, wrapped(self.footer, RIGHT - LEFT - 70, 7)[0], **style)
                figure.text(RIGHT / WIDTH, 26 / HEIGHT, f"Page {number} of {len(self.figures)}", ha="right", **style)
                document.savefig(figure)
        return file.getvalue()
