"""Any layered section: every method, reliability, design factors and the slice table."""

from xlslope.templates import reliability_form as reliability
from xlslope.templates.kit import checks, styles
from xlslope.templates.kit.area import NONE, Area, Spill, switched
from xlslope.templates.kit.book import Book, Example
from xlslope.templates.kit.panel import Column, Panel, across, halves, panels, typed
from xlslope.templates.kit.sheet import WIDE_NAMES, Sheet
from xlslope.templates.reliability_form import ALPHA, DESIGN_VALUE, MEAN, VARIABLE_COLUMNS, Reliability
from xlslope.templates.slope_form import ACADS_1C, ACADS_1C_VARIABLES, outline, section_chart, slope_form

CHOSEN = "slope_block,method,surface"
ON = 'reliability<>"off"'
SURFACE_GIVEN = "COUNTA(given_surface)>3"
VARIABLE_ROOM = 16
SLICE_COLUMNS, SLICE_ROOM = 22, 100
_METHODS = (
    ("ordinary", "Ordinary (Fellenius)", None),
    ("janbu", "Janbu simplified, uncorrected", None),
    ("spencer", "Spencer", 1.375),
    ("morgenstern-price", "Morgenstern-Price", 1.374),
)


def _choices(panel: Panel) -> None:
    panel.heading("Analysis")
    panel.input("method", "Method", "bishop", check=checks.METHOD)
    panel.input("surface", "Surface", "circular", check=checks.one_of("circular", "noncircular"))
    panel.input("reliability", "Surface for reliability", "floating", check=checks.one_of("floating", "fixed", "off"))
    reliability.sampling_inputs(panel)
    panel.input("required_fs", "Required FS", 1.3, check=checks.POSITIVE)
    panel.input("target_beta", "Target reliability index", 2.5, check=checks.BETA)


def _surface(panel: Panel, result: Spill) -> Area:
    panel.then("Critical surface")
    fs = panel.result("fs", "Factor of safety", f"SLOPE_FS({CHOSEN})")
    for label, row in (("Centre x", "xc"), ("Centre y", "yc"), ("Radius", "r"), ("Depth of the slide", "depth")):
        panel.result("", label, result.optional(row), styles.TWO, "m or ft")
    return fs


def _methods(panel: Panel, paper: Example) -> None:
    panel.heading("FS by each method, on its own critical circle", "Published")
    panel.result("fs_bishop", "Bishop simplified", "BISHOP_FS(slope_block)", paper=paper(1.405))
    for method, label, value in _METHODS:
        name, formula = "fs_" + method.replace("-", "_"), f'SLOPE_FS(slope_block,"{method}")'
        panel.result(name, label, formula, paper=paper(value) if value else None)
    panel.result("fs_noncircular", "Spencer, non-circular surface", 'SLOPE_FS(slope_block,"spencer","noncircular")')
    panel.note(
        "The example is ACADS problem 1(c) (Donald and Giam, 1989), with answers quoted from Slide2's manual.",
        paper.unchanged,
    )


def _factors(panel: Panel, variables: Area, form: Spill, sampled: Spill) -> Area:
    """One row for each row of the variables."""
    names, given = variables.body.strip(0), f"INDEX({variables.body},{{n}},%d)"
    number = f"COUNTA({names.first}:INDEX({names},{{n}}))"
    cov = f'IF({given % 4}="",{given % 5},{given % 4}/ABS({{1}}))'
    formulas = (
        ("Mean", styles.TWO, sampled.of_variable(number, MEAN), 2),
        ("α by FORM", styles.THREE, form.of_variable(number, ALPHA), 2),
        ("α by sampling", styles.THREE, sampled.of_variable(number, ALPHA), 2),
        ("Design value", styles.TWO, form.of_variable(number, DESIGN_VALUE), 2),
        ("Factor at target β", styles.THREE, f"IFERROR(PARTIAL_FACTOR({{2}},target_beta,{cov},{given % 2}),{NONE})", 2),
    )
    columns = [Column("Variable", formula=f'IFERROR({given % 1}&"","")', span=2)]
    columns += [Column(head, style, f'IF({{0}}="","",{text})', span=span) for head, style, text, span in formulas]
    return panel.table(columns, room=names.height, name="factors", label="Sensitivities and partial factors").body


def _resistance_factor(panel: Panel, sampled: Spill) -> None:
    panel.then("Resistance factor for the target β")
    mean = sampled.lookup("mean FS")
    bias = panel.result("", "Bias: mean FS over FS", switched(ON, f"{mean}/fs"))
    cov = panel.result("", "COV of FS", switched(ON, f"{sampled.lookup('sd FS')}/{mean}"))
    panel.result("resistance_factor", "Resistance factor", switched(ON, f"LRFD_PHI(target_beta,1,{bias},{cov},1,0)"))
    panel.result("", "FS that reaches the target β", switched(ON, "1/resistance_factor"))
    panel.note("An estimate that takes FS as lognormal, with all the scatter in the resistance and a load factor of 1.")


def _chart_check(panel: Panel, lines: Area, slices: Area) -> None:
    def column(header: str) -> str:
        return f'INDEX({slices.body},0,MATCH("{header}",{slices.at(0, 0, 1, slices.width)},0))'

    b, h, length, c, phi, weight, u = map(column, ("b", "h", "l", "c", "phi", "W", "u"))
    run, rise = (f"({lines.at(1, n, lines.height - 1)}-{lines.at(0, n, lines.height - 1)})" for n in (0, 1))
    sine = f"SUMPRODUCT({rise}^2/({run}^2+{rise}^2+1E-30)^0.5)/SUMPRODUCT(({rise}^2)^0.5)"
    panel.heading("Rough check on Janbu's chart, as one soil")
    height = panel.result("", "Height", f"MAX({lines.strip(1)})-MIN({lines.strip(1)})", styles.TWO, "m or ft")
    cot = panel.result("", "Run over rise of the face", f"1/TAN(ASIN(MIN({sine},1)))", styles.TWO)
    pd = panel.result("", "Pd = γ·H", f"{height}*SUM({weight})/SUMPRODUCT({b},{h})", styles.ONE, "kPa or psf")
    pe = panel.result(
        "", "Pe = γ·H·(1 − ru)", f"{pd}*MAX(1-SUMPRODUCT({u},{b})/SUM({weight}),0)", styles.ONE, "kPa or psf"
    )
    cohesion = panel.result(
        "", "Mean c on the surface", f"SUMPRODUCT({c},{length})/SUM({length})", styles.TWO, "kPa or psf"
    )
    angle = panel.result("", "Mean φ, by weight", f"SUMPRODUCT({phi},{weight})/SUM({weight})", styles.ONE, "degrees")
    friction = f"{pe}*TAN(RADIANS({angle}))"
    # MATCH ignores case, so H is known by its moment.
    other_forces = ",".join(map(column, ("Q", "M_H", "T")))
    on_chart = f"AND({cohesion}>0,{friction}<=100*{cohesion},{cot}<=5,SUMSQ({other_forces})=0)"
    panel.result(
        "ncf", "Stability number Ncf", f"IF({on_chart},JANBU_NCF({friction}/{cohesion},{cot}),{NONE})", styles.TWO
    )
    panel.result("fs_chart", "FS = Ncf·c/Pd", f"IF({on_chart},ncf*{cohesion}/{pd},{NONE})")
    panel.note("A dash means that the slope is off the chart, or has loads, free water, earthquake or reinforcement.")


def _given_surface(panel: Panel) -> None:
    panel.heading("FS on a surface of your own")
    formula = f"IF({SURFACE_GIVEN},SLOPE_FS(slope_block,method,given_surface),{NONE})"
    panel.result("fs_given", "By the chosen method", formula)
    table = panel.table([typed("x"), typed("y"), typed("r")], (), 8, "given_surface", "A given surface")
    advice = "One row with the centre and radius of a circle, or rows of x and y along a polyline."
    panel.sheet.put(table.at(0, 3, table.height, 3), advice, styles.NOTE, merge=True)


def _slices(book: Book) -> Area:
    sheet = book.sheet("Slices", "Every force on every slice of the critical surface", (9.7,) * SLICE_COLUMNS, True)
    panel = across(sheet)
    panel.note(
        "From the toe up. x, y: middle of the base. b, h, l: width, height, base length. W: weight. Q: other vertical "
        "load. u: pore pressure. H, T: horizontal force along the slide and the reinforcement's against it, with their "
        "moments M_H, M_T. N, S: total normal force and mobilised shear. E, X: forces on the upper side."
    )
    room = sheet.spill(panel.take(1 + SLICE_ROOM), f"SLOPE_SLICES({CHOSEN})", styles.LISTED, styles.TWO)
    sheet.restyle(room.at(0, 0, 1, room.width), styles.HEADER)
    sheet.restyle(room.body.strip(0), styles.LISTED)
    sheet.cells.freeze_panes, sheet.cells.print_title_rows = room.body.first.local, f"1:{room.row}"
    return room.at(0, 0, 10 * SLICE_ROOM, room.width)


def _variables(sheet: Sheet, names: checks.Check) -> Area:
    panel = across(sheet)
    panel.heading("Random variables")
    variables = reliability.variables_form(panel, ACADS_1C_VARIABLES, VARIABLE_ROOM, names)
    panel.note(reliability.BLOCK_ADVICE + " The example's statistics are those of Roh and Hong (2009).")
    panel.then("Correlations")
    reliability.correlations_form(panel, variables, 6)
    return variables


def lay_out() -> Book:
    book = Book("Stability and reliability of a section")
    summary = book.sheet("Summary", "Type into the yellow cells: here, on the Slope sheet and on the Variables sheet")
    lines = outline(book, CHOSEN)
    slope = slope_form(book, ACADS_1C, lines)
    random = book.sheet("Variables", "What is uncertain, and how much each variable matters", WIDE_NAMES)
    variables = _variables(random, slope.names)

    form_on = f"AND({ON},COUNTA({variables.body.strip(8, 2)})=0)"
    options = reliability.linked_options(book, seed="seed", method="method", search="surface", surface="reliability")
    study = Reliability("slope_block", options=options)
    result = book.table("Critical surface", f"SLOPE_TABLE({CHOSEN})")
    form = book.table("FORM", study.form("HL_TABLE"), VARIABLE_COLUMNS, form_on)
    sampled = book.table("Sampling", study.sampled("MC_TABLE"), VARIABLE_COLUMNS, ON)
    # These tables give the warnings of the other methods' results.
    for method, label, _ in (("bishop", "Bishop", None), *_METHODS):
        book.table(label, f'SLOPE_TABLE(slope_block,"{method}")')
    book.table("Non-circular", 'SLOPE_TABLE(slope_block,"spencer","noncircular")')
    book.table("Your surface", "SLOPE_TABLE(slope_block,method,given_surface)", on=SURFACE_GIVEN)
    panel = across(random)
    panel.heading("Sensitivities and partial factors")
    factors = _factors(panel, variables, form, sampled)
    panel.note(
        "A factor is the mean over the design value at the target β. FORM's α are those of the likeliest failure "
        "alone, which in a soil with no cohesion is often a skin slide. FORM is off while any variable is a field."
    )

    left, right = panels(summary, 5, 7)
    _choices(left)
    fs = _surface(left, result)
    right.chart(section_chart(lines), left.row - right.row)
    verdicts = book.verdicts(summary, 2)
    left, right = halves(summary)
    _methods(left, book.example(slope.block))
    left.then("Reliability")
    beta = left.result("beta", "Hasofer-Lind index β", switched(form_on, study.form("HL_BETA")))
    left.result("pf_form", "Pf from β", form.lookup("Pf"), styles.PROBABILITY)
    pf = reliability.sampled_results(left, study, sampled)
    left.result("", "Samples drawn", sampled.lookup("samples"), styles.WHOLE)
    left.result("", "Mean of FS", sampled.lookup("mean FS"))
    left.result("", "Standard deviation of FS", sampled.lookup("sd FS"))
    _resistance_factor(left, sampled)
    right.chart(reliability.histogram(book, study, "Sampled FS", on=ON), 13)
    right.chart(reliability.largest_sensitivities(book, factors.strip(0), factors.strip(6), 8), left.row - right.row)
    verdicts.at_least("verdict_fs", "Factor of safety", "FS", "fs", "required_fs", fs)
    reliability.verdict(verdicts, "verdict_reliability", beta, pf)

    more = book.sheet("Checks", "A surface of your own, and a check by chart")
    left, right = halves(more)
    _given_surface(left)
    _chart_check(right, lines, _slices(book))
    return book
