"""A one-soil slope typed as a few numbers: its inputs, its slope block and its chart."""

from xlslope.templates.kit import checks, styles
from xlslope.templates.kit.area import Area
from xlslope.templates.kit.book import Book
from xlslope.templates.kit.charts import Chart, Curve, curves
from xlslope.templates.kit.panel import Column, Panel
from xlslope.templates.reliability_form import linked_variables
from xlslope.templates.section_chart import EARTH, LOAD, ROCK, SLIP, STRAP, outline
from xlslope.templates.slope_form import BLOCK

SIMPLE_BLOCK_ROWS, SIMPLE_BLOCK_COLUMNS = 16, 5
_WIDTH_OVER_HEIGHT = 2.2


def geometry_inputs(panel: Panel, height: float, angle: float, prefix: str = "") -> None:
    panel.input(f"{prefix}height", "Height", height, "m", checks.POSITIVE)
    panel.input(f"{prefix}angle", "Angle of the face", angle, "degrees", checks.ANGLE)


def soil_inputs(panel: Panel, gamma: float, c: float, phi: float, prefix: str = "") -> None:
    panel.input(f"{prefix}unit_weight", "Unit weight γ", gamma, "kN/m³", checks.POSITIVE)
    panel.input(f"{prefix}cohesion", "Cohesion c, or su", c, "kPa", checks.NOT_NEGATIVE)
    panel.input(f"{prefix}friction", "Friction angle φ", phi, "degrees", checks.FRICTION)


def cov_inputs(panel: Panel, gamma: float, c: float, phi: float, prefix: str = "") -> None:
    for name, symbol, cov in (("gamma", "γ", gamma), ("c", "c", c), ("phi", "φ", phi)):
        panel.input(f"{prefix}cov_{name}", f"COV of {symbol}", cov, check=checks.COV)


def soil_arguments(prefix: str = "") -> str:
    return ",".join(prefix + name for name in ("height", "angle", "unit_weight", "cohesion", "friction"))


def soil_rows(distribution: str, prefix: str = "") -> list[tuple[str, str, str, str]]:
    """γ, c and φ, for `linked_variables`."""
    means = {"gamma": "unit_weight", "c": "cohesion", "phi": "friction"}
    return [(f"soil.{name}", distribution, prefix + mean, f"{prefix}cov_{name}") for name, mean in means.items()]


def soil_variables(book: Book, distribution: str, prefix: str = "") -> Area:
    return linked_variables(book, "Variables of the slope", soil_rows(distribution, prefix))


def simple_block(book: Book, arguments: str, name: str = BLOCK) -> None:
    table = book.table("Slope", f"SIMPLE_SLOPE({arguments})", SIMPLE_BLOCK_COLUMNS)
    book.define(name, table.at(0, 0, SIMPLE_BLOCK_ROWS, table.width), "The slope block")


def simple_chart(book: Book, block: str = BLOCK, surcharge: str = "", reinforced: bool = False) -> Chart:
    """The block's ground runs on for many heights each way, so the chart shows only the part near the slide."""
    lines = outline(book, block)
    slip_x, slip_y, grid_x, grid_y = (lines.strip(column) for column in (2, 3, 10, 11))
    run, height, base = lines.at(2, 0), lines.at(2, 1), lines.at(0, 7)
    ends = f"{slip_x},0,{run}" + (f",MAX({grid_x})" if reinforced else "")
    panel = book.plot_panel("Window", 5)
    first, last = panel.result("", "Left end", f"MIN({slip_x},0)"), panel.result("", "Right end", f"MAX({ends})")
    shown = panel.result("", "The base is near", f"{base}>=MIN({slip_y},0)-{height}/2", styles.GENERAL)
    tall = f"{height}-IF({shown},{base},MIN({slip_y},0))"
    margin = panel.result("", "Margin", f"MAX({height}/3,({_WIDTH_OVER_HEIGHT}*({tall})-{last}+{first})/2)")
    left, right = f"={first}-{margin}", f"={last}+{margin}"

    def line(name: str, points: list[tuple[object, object]], colour: str, width: float, dashed: bool = False) -> Curve:
        table = panel.table([Column(f"{name} {axis}", styles.TWO) for axis in "xy"], points).body
        return Curve("", table.strip(0), table.strip(1), colour, width, dashed)

    level = f"=IF({shown},{base},0)"
    drawn = [line("base", [(left, level), (f"=IF({shown},{right[1:]},{left[1:]})", level)], ROCK, 1, dashed=True)]
    if surcharge:
        top = f"={height}*IF({surcharge}>0,1.06,1)"
        drawn.append(
            line(
                "load",
                [(f"={run}", f"={height}"), (f"={run}", top), (f"=IF({surcharge}>0,{right[1:]},{run})", top)],
                LOAD,
                1.25,
            )
        )
    if reinforced:
        drawn.append(Curve("", grid_x, grid_y, STRAP, 1.5))
    drawn.append(line("ground", [(left, 0), (0, 0), (f"={run}", f"={height}"), (right, f"={height}")], EARTH, 2))
    drawn.append(Curve("", slip_x, slip_y, SLIP, 2.25))
    return curves("Critical circle (in red; not to scale)", "Distance from the toe", "Height", drawn)
