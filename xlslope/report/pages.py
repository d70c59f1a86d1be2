"""Headings, paragraphs, tables and figures that flow down A4 pages. Lengths are in points."""

import io
import itertools
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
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

from xlslope.workbook.captions import VERDICTS

Drawing = Callable[[Axes], None]
WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 595.0, 842.0, 54.0, 553.0, 92.0, 792.0
NAVY, GREY, RULE, RED, AMBER = "#1F3A5F", "#595959", "#D0D5DD", "#B42318", "#9A5B00"
VERDICT_COLOURS = {"PASS": "#1E6B3A", "FAIL": RED, "NO RESULT": AMBER}
VERDICT_COLOURS |= {word: VERDICT_COLOURS[meaning] for word, meaning in VERDICTS.items()}
BODY, LEADING, PADDING = 8.0, 1.5, 8.0
MOST_ROWS, _FOLDED_ROWS = 500, 40
_CHAPTER, _GUTTER = 11.5, 16.0
# How much wider bold letters are.
_BOLD = 1.17
_FONT = "DejaVu Sans"
# For a project's name in a script that the bundled font lacks.
_OTHER_FONTS = ("Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Nirmala UI", "Arial Unicode MS", "Noto Sans CJK JP")


@contextmanager
def report_style() -> Iterator[None]:
    """Independent of the user's matplotlib settings. A $ in a cell is never mathematics."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    with matplotlib.rc_context(), warnings.catch_warnings():
        # A letter that no font has shows as a box.
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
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


def _pieces(word: str, width: float, size: float) -> list[str]:
    """A long formula may break after a comma or an operator, and any other word that is wider than a line anywhere."""
    parts = re.split(r"(?<=[,(*+/])", word) if len(word) > 30 else [word]
    return [piece for part in parts for piece in ([part] if text_width(part.lstrip(), size) <= width else part)]


def wrapped(text: str, width: float, size: float = BODY) -> list[str]:
    lines, used = [""], 0.0
    for word in text.split():
        for piece in _pieces(f" {word}", width, size):
            if lines[-1] and used + text_width(piece, size) > width:
                lines.append("")
                used = 0.0
            piece = piece if lines[-1] else piece.lstrip()
            lines[-1] += piece
            used += text_width(piece, size)
    return lines


def _cell_lines(text: str, width: float, size: float) -> list[str]:
    """A row must fit on one page."""
    lines = wrapped(text, width, size)
    return lines if len(lines) <= 40 else [*lines[:39], "…"]


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[-+(]?[\d.,]+(e[-+]?\d+)?[%)]?", text, re.IGNORECASE))


def _natural_widths(rows: Sequence[Sequence[str]], size: float) -> list[float]:
    """The first row wraps, and then the widest columns, as far as that makes the table fit."""
    columns, least = list(zip(*rows, strict=True)), 44 if len(rows[0]) <= 8 else 18
    whole = [max(text_width(cell, size) for cell in column) for column in columns]
    tight = [max(text_width(cell, size) for cell in ("", *top.split(), *body)) for top, *body in columns]
    for natural, widest in [(whole, RIGHT), *((tight, widest) for widest in range(400, 60, -10))]:
        widths = [min(max(width + 1, least), widest) + PADDING + 4 for width in natural]
        if sum(widths) <= RIGHT - LEFT:
            break
    return widths


def _blocks(rows: int, widths: Sequence[float]) -> int:
    return min(int((RIGHT - LEFT + _GUTTER) // (sum(widths) + _GUTTER)), rows // 10)


def _folded(
    rows: Sequence[Sequence[str]], header: bool, widths: list[float]
) -> tuple[Sequence[Sequence[str]], list[float]]:
    """A long, narrow table as blocks side by side, to be read down each in turn."""
    body, blocks = rows[header:], _blocks(len(rows) - header, widths)
    if blocks < 2 or len(body) > _FOLDED_ROWS * blocks:
        return rows, widths
    height = -(-len(body) // blocks)
    parts = [[*rows[:header], *body[start : start + height]] for start in range(0, len(body), height)]
    lines = itertools.zip_longest(*parts, fillvalue=[""] * len(widths))
    texts = [[cell for row in line for cell in (*row, "")][:-1] for line in lines]
    return texts, ([*widths, _GUTTER] * len(parts))[:-1]


@dataclass(frozen=True)
class _Grid:
    widths: Sequence[float]
    to_right: Sequence[bool]
    size: float
    colour: str
    spacing: float

    def height(self, cells: Sequence[list[str]], is_header: bool) -> float:
        return self.size * (LEADING * max(map(len, cells)) + 0.2 + self.spacing * (not is_header))


class Pages:
    """A heading is printed with the first thing under it, so that it is never alone on a page or over nothing."""

    def __init__(self, title: str, details: str, footer: str) -> None:
        self.title, self.details, self.footer = title, details, footer
        self.figures: list[Figure] = []
        self.y = BOTTOM
        self._headings: dict[float, str] = {}
        self._chapters = 0

    def _text(self, x: float, y: float, text: str, size: float = BODY, **style: Any) -> None:
        self.figures[-1].text(x / WIDTH, 1 - y / HEIGHT, text, size=size, **style)

    def _rule(self, y: float, right: float = RIGHT, colour: str = RULE) -> None:
        self.figures[-1].add_artist(Line2D([LEFT / WIDTH, right / WIDTH], [1 - y / HEIGHT] * 2, color=colour, lw=0.5))

    def _new_page(self) -> None:
        self.figures.append(Figure(figsize=(WIDTH / 72, HEIGHT / 72), dpi=72))
        size = min(max((RIGHT - LEFT) / text_width(self.title, _BOLD), 9), 14)
        first, *rest = wrapped(self.title, RIGHT - LEFT + 1, _BOLD * size)
        self._text(LEFT, 48, first + "…" * bool(rest), size, color=NAVY, weight="bold")
        for number, line in enumerate(wrapped(self.details, RIGHT - LEFT)[:2]):
            self._text(LEFT, 63 + 11 * number, line, color=GREY)
        self._rule(80, colour=NAVY)
        self.y = TOP

    def _need(self, height: float) -> bool:
        """Start a page if this much does not fit, and say whether that happened."""
        is_full = self.y + height + 3 * sum(self._headings) > BOTTOM
        if is_full:
            self._new_page()
        for size, text in self._headings.items():
            self._chapters += size == _CHAPTER
            self.y += 0.5 * size * (size == _CHAPTER and self.y > TOP)
            for line in wrapped(f"{self._chapters} {text}" if size == _CHAPTER else text, RIGHT - LEFT, _BOLD * size):
                self.y += 1.5 * size
                self._text(LEFT, self.y, line, size, color=NAVY, weight="bold")
            self.y += 0.6 * size
        self._headings = {}
        return is_full

    def heading(self, text: str) -> None:
        self._headings = {_CHAPTER: text}

    def subheading(self, text: str) -> None:
        self._headings[BODY + 0.5] = text

    def paragraph(self, text: str, colour: str = "black") -> None:
        for line in wrapped(text, RIGHT - LEFT):
            self._need(LEADING * BODY)
            self.y += LEADING * BODY
            self._text(LEFT, self.y - 3, line, color=colour)
        self.y += 4

    def _row(self, cells: Sequence[list[str]], grid: _Grid, is_header: bool) -> None:
        height, x = grid.height(cells, is_header), LEFT
        if is_header:
            corner, across = (LEFT / WIDTH, 1 - (self.y + height) / HEIGHT), sum(grid.widths) / WIDTH
            self.figures[-1].add_artist(Rectangle(corner, across, height / HEIGHT, color="#E8EEF6", lw=0))
        for lines, width, to_right in zip(cells, grid.widths, grid.to_right, strict=True):
            for number, line in enumerate(filter(None, lines)):
                verdict = VERDICT_COLOURS.get(line.upper())
                style = {
                    "color": verdict or (NAVY if is_header else grid.colour),
                    "ha": "right" if to_right else "left",
                }
                at = x + width - PADDING / 2 if to_right else x + PADDING / 2
                y = self.y + grid.size * (1.2 + LEADING * number)
                self._text(at, y, line, grid.size, weight="bold" if verdict else "normal", **style)
            x += width
        self.y += height
        self._rule(self.y, x)

    def table(
        self, rows: Sequence[Sequence[str]], header: bool = False, widths: Sequence[float] = (),
        colour: str = "black", spacing: float = 0.0, right: Sequence[int] = (),
    ) -> None:  # fmt: skip
        """A table too wide for the page is printed in parts, each with the first column.

        Columns of numbers, and those in `right`, are set to the right.
        """
        size, left_out, rows = BODY if len(rows[0]) <= 8 else BODY - 1.5, len(rows) - MOST_ROWS, rows[:MOST_ROWS]
        if not widths:
            rows, widths = _folded(rows, header, _natural_widths(rows, size))
        fitting = max(sum(sum(widths[: n + 1]) <= RIGHT - LEFT + 1 for n in range(len(widths))), 2)
        columns = [[row[at] for row in rows[header:] if row[at]] for at in range(len(widths[:fitting]))]
        to_right = [2 * sum(map(_is_number, cells)) > len(cells) or at in right for at, cells in enumerate(columns)]
        grid = _Grid(widths[:fitting], to_right, size, colour, spacing)
        lines = [[_cell_lines(c, w - PADDING, size) for c, w in zip(row, grid.widths, strict=False)] for row in rows]
        # A short table stays whole.
        heights = [grid.height(cells, is_header=False) for cells in lines]
        self._need(sum(heights) if sum(heights) < 150 else min(sum(heights[:3]), 500))
        for number, cells in enumerate(lines):
            if self._need(heights[number]) and header and number:
                self._row(lines[0], grid, is_header=True)
            self._row(cells, grid, header and not number)
        self.y += 8
        if fitting < len(widths):
            self.table([[row[0], *row[fitting:]] for row in rows], header)
        if left_out > 0:
            self.paragraph(f"The workbook has {left_out:,} more rows of this table.", GREY)

    def whole_table(self, rows: Sequence[Sequence[str]], header: bool) -> None:
        """For an input, which a checker needs to its last row. A narrow one is folded, a piece at a time."""
        blocks = _blocks(len(rows) - header, _natural_widths(rows, BODY))
        step = _FOLDED_ROWS * blocks if blocks > 1 else MOST_ROWS - 1
        for start in range(header, max(len(rows), header + 1), step):
            self.table([*rows[:header], *rows[start : start + step]], header)

    def _fitted_axes(self, draw: Drawing, left: float, width: float, height: float) -> Axes:
        """The labels and the legend go inside the box too, which starts at the present height on the page."""
        page = self.figures[-1]
        top, right = HEIGHT - self.y, left + width
        axes = page.add_axes((left / WIDTH, (top - height) / HEIGHT, width / WIDTH, height / HEIGHT), anchor="N")
        draw(axes)
        for _ in range(3):
            whole, inner = axes.get_tightbbox() or axes.bbox, axes.bbox
            x0, x1 = left + max(inner.x0 - whole.x0, 0), right - max(whole.x1 - inner.x1, 0)
            y0, y1 = top - height + inner.y0 - whole.y0, top - (whole.y1 - inner.y1)
            # A legend wider than a slim drawing is no margin.
            x0, x1, y0 = min(x0, left + 0.4 * width), max(x1, right - 0.1 * width), min(y0, y1 - 40)
            axes.set_position((x0 / WIDTH, y0 / HEIGHT, (x1 - x0) / WIDTH, (y1 - y0) / HEIGHT))
        return axes

    def drawings(self, drawings: Sequence[Drawing], height: float, across: int) -> None:
        """`across` of them side by side. One drawn to true scale may need less than `height`."""
        each = (RIGHT - LEFT + _GUTTER) / across
        for start in range(0, len(drawings), across):
            self._need(height + 2 * _GUTTER)
            self.y += _GUTTER / 2
            row = enumerate(drawings[start : start + across])
            drawn = [self._fitted_axes(draw, LEFT + n * each, each - _GUTTER, height) for n, draw in row]
            self.y = HEIGHT - min((axes.get_tightbbox() or axes.bbox).y0 for axes in drawn) + _GUTTER / 4

    def pdf(self) -> bytes:
        file = io.BytesIO()
        with PdfPages(file, metadata={"Title": self.title, "Creator": "xlslope"}) as document:
            for number, figure in enumerate(self.figures, start=1):
                style: dict[str, Any] = {"size": 7, "color": GREY}
                figure.text(LEFT / WIDTH, 26 / HEIGHT, wrapped(self.footer, RIGHT - LEFT - 70, 7)[0], **style)
                figure.text(RIGHT / WIDTH, 26 / HEIGHT, f"Page {number} of {len(self.figures)}", ha="right", **style)
                document.savefig(figure)
        return file.getvalue()
