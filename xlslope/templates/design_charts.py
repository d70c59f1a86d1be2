"""Charts of the probability of failure of simple slopes, after Javankhoshdel (2016), chapters 2 and 3."""

from xlslope.templates import simple_form as simple
from xlslope.templates.kit import checks, styles
from xlslope.templates.kit.area import Area, Spill
from xlslope.templates.kit.book import Book
from xlslope.templates.kit.charts import Chart, Curve, curves, probability_curves
from xlslope.templates.kit.panel import Column, Panel, across, halves, published

_FLOOR = 1e-5
_ANGLES, _RATIOS = (20, 30, 40, 50, 60, 70, 80, 90), (0.05, 0.1, 0.2, 0.4, 0.8)
# FS, the COVs of su and γ, their ρ, and the thesis's Pf.
_PRINTED = (
    (1.5, 0.5, 0, 0, 0.26),
    (1.3, 0.1, 0.1, 0.7, 0.0004),
    (1.3, 0.1, 0.1, 0, 0.035),
    (1.3, 0.1, 0.1, -0.7, 0.08),
)


def _row_of(panel: Panel, name: str, label: str, values: tuple[float, ...], check: checks.Check) -> Area:
    """Inputs side by side."""
    line = panel.take()
    panel.sheet.put(line.at(0, 0, 1, 3), label, styles.LABEL)
    for column, value in enumerate(values, start=3):
        panel.sheet.put(line.at(0, column), value, styles.INPUT)
    cells = line.at(0, 3, 1, len(values))
    panel.sheet.check(cells, check)
    panel.sheet.define(name, cells, label)
    return cells


def _over_fs(book: Book, title: str, symbol: str, family: Area, arguments: str, point: Area) -> Chart:
    """One curve for each cell of the family, which stands as `%s` among the arguments of COHESIVE_PF."""
    cells = [family.at(0, n) for n in range(family.width)]
    columns = [
        Column(f'="{symbol} "&{cell}', styles.PROBABILITY, f"COHESIVE_PF({{0}},{arguments % cell})") for cell in cells
    ]
    fs = Column("FS", styles.TWO, "1+(({n}-1)/20)^2*2")
    table = book.plot_panel(title, 1 + len(cells)).table([fs, *columns], room=21)
    lines = [Curve(table.at(0, n), table.body.strip(0), table.body.strip(n)) for n in range(1, table.width)]
    lines.append(Curve("your slope", point.strip(0), point.strip(1), "000000", width=0))
    return curves(title, "Factor of safety at the means", "Pf", lines, y_form="0%")


def _taylor(book: Book) -> Chart:
    factors = {"1": "1", "1.5": "1.5", "2": "2", "∞": ""}
    columns = [
        Column(f"D = {name}", styles.THREE, f"TAYLOR_NS({{0}}{',' * bool(given)}{given})")
        for name, given in factors.items()
    ]
    panel = book.plot_panel("Taylor's chart", 5)
    table = panel.table([Column("angle"), *columns], [[angle] for angle in (10, 15, 20, 30, 40, 50, 55, 60, 75, 90)])
    point = panel.table([Column("angle"), Column("Ns")], [("=clay_angle", "=stability_number")]).body
    lines = [Curve(table.at(0, n), table.body.strip(0), table.body.strip(n)) for n in range(1, table.width)]
    lines.append(Curve("your slope", point.strip(0), point.strip(1), "000000", width=0))
    return curves("Taylor's stability number", "Angle of the face (degrees)", "Ns = su/(γ·H·FS)", lines)


def _cohesive(book: Book) -> None:
    sheet = book.sheet("Cohesive", "Undrained slopes of one soil, with lognormal su and γ. Type into the yellow cells")
    left, right = halves(sheet)
    left.heading("Your slope")
    simple.geometry_inputs(left, 8, 45, "clay_")
    left.input("depth_factor", "Depth factor D (blank: no base)", 2, check=checks.between(1, 1000))
    left.input("clay_unit_weight", "Unit weight γ", 18, "kN/m³", checks.POSITIVE)
    left.input("su", "Undrained strength su", 38, "kPa", checks.POSITIVE)
    left.input("cov_su", "COV of su", 0.3, check=checks.COV)
    left.input("clay_cov_gamma", "COV of γ", 0.1, check=checks.COV)
    left.input("rho_su_gamma", "Correlation of su and γ", 0, check=checks.RHO)
    left.heading("Results")
    left.result("stability_number", "Stability number Ns", "TAYLOR_NS(clay_angle,depth_factor)", "0.0000")
    left.result("clay_fs", "Factor of safety", "su/(clay_unit_weight*clay_height*stability_number)")
    left.result(
        "clay_pf",
        "Probability of failure",
        "COHESIVE_PF(clay_fs,cov_su,clay_cov_gamma,rho_su_gamma)",
        styles.PROBABILITY,
    )
    left.note("D is the depth of the firm base below the crest, over the height.")
    right.chart(_taylor(book), left.row - right.row + 2)
    book.warnings(sheet, 2)
    panel = across(sheet)
    panel.heading("Curves to draw")
    covs = _row_of(panel, "chart_covs", "COVs of su", (0.1, 0.2, 0.3, 0.5, 1), checks.COV)
    rhos = _row_of(panel, "chart_rhos", "Correlations of su and γ", (-0.7, 0, 0.7), checks.RHO)
    point = book.plot_panel("Your slope", 2).table([Column("FS"), Column("Pf")], [("=clay_fs", "=clay_pf")]).body
    left, right = halves(sheet)
    left.chart(_over_fs(book, "Pf by the COV of su", "COV", covs, "%s,clay_cov_gamma,rho_su_gamma", point), 17)
    right.chart(_over_fs(book, "Pf by the correlation of su and γ", "ρ", rhos, "cov_su,clay_cov_gamma,%s", point), 17)
    panel = across(sheet)
    panel.heading("The thesis's examples")
    columns = [Column(header, span=2) for header in ("FS", "COV of su", "COV of γ", "ρ")]
    columns += [
        Column("Pf", styles.PROBABILITY, "COHESIVE_PF({0},{1},{2},{3})", span=2),
        published("Thesis", styles.GENERAL, 2),
    ]
    panel.table(columns, _PRINTED)


def _grid(panel: Panel, title: str, name: str, angles: Area, ratios: Area, chart: Spill, column: int) -> Area:
    panel.heading(title)
    form = styles.TWO if column == 3 else styles.PROBABILITY
    columns = [Column("Angle", formula=f"INDEX({angles},1,{{n}})")]
    for n in range(1, ratios.width + 1):
        value = chart.cell(f"({{n}}-1)*{ratios.width}+{n}", column - 1)
        # A grid with a gap would put values under the wrong headers.
        formula = f'IF(COUNT({angles},{ratios})={angles.width + ratios.width},{value},"fill all")'
        columns.append(Column(f'="ratio "&{ratios.at(0, n - 1)}', form, formula))
    return panel.table(columns, room=angles.width, name=name, label=title)


def _lines(grid: Area) -> list[Curve]:
    return [Curve(grid.at(0, n), grid.body.strip(0), grid.body.strip(n)) for n in range(1, grid.width)]


def _pf_chart(book: Book, title: str, grid: Area) -> Chart:
    columns = [Column("angle", formula=f"INDEX({grid.body},{{n}},1)")]
    # A logarithmic axis has no place for 0.
    floored = f"MAX(N(INDEX({grid.body},{{n}},%d)),{_FLOOR / 10:f})"
    columns += [Column(f"={grid.at(0, n)}", styles.PROBABILITY, floored % (n + 1)) for n in range(1, grid.width)]
    table = book.plot_panel(title, grid.width).table(columns, room=grid.height - 1)
    return probability_curves(title, "Angle of the face (degrees)", _lines(table), _FLOOR)


def _frictional(book: Book) -> None:
    sheet = book.sheet(
        "Frictional", "Dry c-φ slopes of one soil, with lognormal c, φ and γ. The ratio is c/(γ·H·tan φ)"
    )
    left, right = halves(sheet)
    top = left.row
    left.heading("Your slope")
    simple.geometry_inputs(left, 10, 45)
    simple.soil_inputs(left, 20, 10, 37)
    simple.cov_inputs(left, 0, 0.5, 0.2)
    paper = book.example(left.values_from(top))
    right.heading("Correlations")
    pairs = [("c", "phi", -0.5), ("c", "gamma", None), ("phi", "gamma", None)]
    given = [
        right.input(
            f"rho_{a}_{b}", f"Of {a} and {b}".replace("phi", "φ").replace("gamma", "γ"), rho or 0, check=checks.RHO
        )
        for a, b, rho in pairs
    ]
    rows = [(a, b, f"={cell}") for (a, b, _), cell in zip(pairs, given, strict=True)]
    correlations = book.working("Correlations", 3).table(
        [Column(header) for header in ("first", "second", "rho")], rows
    )
    right.heading("Results", "Thesis")
    right.result("ratio", "Ratio c/(γ·H·tan φ)", "cohesion/(unit_weight*height*TAN(RADIANS(friction)))")

    def chart(title: str, pairs: object, where: str) -> Spill:
        return book.table(title, f"DESIGN_CHART(friction,cov_c,cov_phi,cov_gamma,{pairs},{where})", 4)

    own, tied = chart("Your slope", '""', "angle,ratio"), chart("Your slope, correlated", correlations, "angle,ratio")
    right.result("fs", "Factor of safety", own.cell(1, 2), paper=paper(1.42))
    right.result("pf", "Pf with no correlation", own.cell(1, 3), styles.PROBABILITY, paper=paper(0.07))
    right.result("pf_correlated", "Pf with the correlations", tied.cell(1, 3), styles.PROBABILITY)
    book.warnings(sheet, 2)
    panel = across(sheet)
    panel.heading("Curves to draw, for the friction angle and the COVs above")
    angles = _row_of(panel, "chart_angles", "Angles of the face", _ANGLES, checks.ANGLE)
    ratios = _row_of(panel, "chart_ratios", "Ratios", _RATIOS, checks.POSITIVE)
    plain, correlated = (
        chart("Chart", '""', "chart_angles,chart_ratios"),
        chart("Chart, correlated", correlations, "chart_angles,chart_ratios"),
    )
    for title, name, table, column in (
        ("Pf with no correlation", "pf_grid", plain, 4),
        ("Pf with the correlations", "pf_grid_correlated", correlated, 4),
        ("Factor of safety", "fs_grid", plain, 3),
    ):
        left, right = halves(sheet)
        grid = _grid(left, title, name, angles, ratios, table, column)
        figure = (
            _pf_chart(book, title, grid)
            if column == 4
            else curves(title, "Angle of the face (degrees)", "FS", _lines(grid))
        )
        right.chart(figure, 14)


def lay_out() -> Book:
    book = Book("Probabilistic design charts for simple slopes, after Javankhoshdel (2016)")
    _cohesive(book)
    _frictional(book)
    return book
