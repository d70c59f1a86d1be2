"""Formulas mean headless what they mean in Excel, or are named as failures."""

import dataclasses
import itertools
import random
import re

import pytest
from sample_workbooks import edited, janbu, slope_form, workbook

from xlslope.errors import AnalysisError, InputError
from xlslope.hosts.headless import evaluate, recalculate
from xlslope.udfs import FUNCTIONS

FS = "JANBU_FS(10,26,20,5,30)"
BAD = "JANBU_FS(-1,26,20,5,30)"
MESSAGE = "height must be above 0, not -1"


def column(done, letter="A"):
    return [row[ord(letter) - 65] for row in done.values("Calc")]


def replace_body(monkeypatch, body):
    monkeypatch.setitem(FUNCTIONS, "JANBU_FS", dataclasses.replace(FUNCTIONS["JANBU_FS"], body=body))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=-2^2", 4),
        ("1+1", 2),
        ("={1,2;3,4}*2", [[2, 4], [6, 8]]),
        ("=DATE(2020,1,1)", 43831),
        ("=LET(x,2,x+1)", 3),
        ("=IFERROR(nameless,7)", 7),
        ('=TEXT(0.00125,"0.0E+00")&" "&TEXT(1.5,"0.00")&" "&TEXT(99960,"0.00E+0")', "1.3E-03 1.50 1.00E+5"),
        ('=LEN("a,,b")', 4),
    ],
)
def test_built_in_formulas(formula, expected):
    assert evaluate(formula) == expected


@pytest.mark.parametrize("tail", [",,2,6,,,", ", , 2, 6, , ,", ',"",2,6'])
def test_a_skipped_argument_takes_its_default(tail):
    expected = FUNCTIONS["JANBU_FS"](10, 26, 20, 5, 30, None, 2, 6)
    assert expected != FUNCTIONS["JANBU_FS"](10, 26, 20, 5, 30, 0, 2, 6, 0, 10)
    assert evaluate(f"=janbu_fs(10,26,20,5,30{tail})") == expected


@pytest.mark.parametrize("blank", ["", "Z9", "nothing", "Z1:Z5", "IF(TRUE,Z9,1)", "INDEX(Z1:Z5,2)"])
def test_a_blank_is_never_zero(blank):
    done = recalculate(workbook({"A1": f"=JANBU_FS(10,26,20,{blank},30)"}, {"nothing": "$Z$9"}))
    assert done.failures == [("Calc!A1", "#VALUE!", "c: it is blank, and a value is needed")]


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        (BAD, MESSAGE),
        (f"ROUND(2*{BAD},2)", MESSAGE),
        (f"JANBU_NCF({BAD},2)", MESSAGE),
        (f"JANBU_NCF(MAX({BAD},1)+1,2)", MESSAGE),
        ('VLOOKUP("FS",JANBU_TABLE(-1,26,20,5,30),2,FALSE)', MESSAGE),
        (f"IFERROR({BAD},1)/0", "divides by zero"),
        ("JANBU_NCF(NA(),2)", "lambda_cphi: the cell holds the error value #N/A"),
        ("JANBU_F(1)", "Did you mean 'JANBU_FS'"),
        ("JANBU_MU(q,26,0.1)", "the name q is not defined"),
        ("JANBU_NCF(1,2,3,4)", "at most 3 arguments"),
        ("JANBU_NCF(1,5;2)", "commas between arguments"),
        ("SUM(1", "cannot be read"),
        ("A1+1", "cannot refer to A1"),
        ("ABS(" * 65 + "1" + ")" * 65, "limit of 64 levels"),
        ("1+" * 4100 + "1", "limit of 8,192 characters"),
    ],
    ids=lambda text: text[:40],
)
def test_evaluate_raises_the_cause(formula, message):
    with pytest.raises(InputError, match=re.escape(message)):
        evaluate(formula)


def test_an_analysis_error_keeps_its_kind(monkeypatch):
    def no_answer(*_):
        raise AnalysisError("no convergence")

    replace_body(monkeypatch, no_answer)
    with pytest.raises(AnalysisError, match="no convergence"):
        evaluate(FS)
    assert recalculate(workbook({"A1": f"={FS}"})).failures == [("Calc!A1", "#NUM!", "no convergence")]


@pytest.mark.parametrize("escape", [KeyboardInterrupt, MemoryError, IndexError])
def test_iferror_cannot_hide_an_interrupt_or_a_fault(monkeypatch, escape):
    def stop(*_):
        raise escape

    replace_body(monkeypatch, stop)
    with pytest.raises(escape):
        evaluate(f"=IFERROR({FS},0)")


def test_why_and_failures_follow_an_error_to_where_it_began():
    cells = {"B4": f"={BAD}", "B3": "=B4*2", "B2": "=JANBU_NCF(doubled,2)", "B1": "=SUM(B2:B2)", "B5": f"={FS}"}
    cells |= {f"A{row}": f"=XLSLOPE_WHY(B{row})" for row in range(1, 7)}
    cells |= {"A7": f"=XLSLOPE_WHY(1+{BAD})", "A8": '=XLSLOPE_WHY(B3&"")', "A9": "=XLSLOPE_WHY(B4:B5)"}
    done = recalculate(workbook(cells, {"doubled": "$B$3"}))
    upstream = f"Calc!B4: {MESSAGE}"
    assert column(done) == [upstream, upstream, upstream, MESSAGE, "", "", MESSAGE, upstream, MESSAGE]
    assert [(failure.address, failure.cause) for failure in done.failures] == [
        ("Calc!B4", MESSAGE), ("Calc!B1", upstream), ("Calc!B2", upstream), ("Calc!B3", upstream),
    ]  # fmt: skip


def test_a_cell_with_its_own_fault_does_not_blame_another():
    done = recalculate(workbook({"A1": "=1/0", "A2": "=JANBU_FS(-1,IFERROR(A1,26),20,5,30)"}))
    assert done.failures[1] == ("Calc!A2", "#VALUE!", MESSAGE)


def test_why_has_the_last_message_when_an_input_spills_late():
    cells = {"A1": "=XLSLOPE_WHY(A2)", "A2": "=JANBU_FS(C2,26,20,5,30)", "A3": "=A4", "A4": "=A5", "A5": "=1"}
    done = recalculate(workbook(cells, spills={"C1:C2": "={1;-1}*A3"}))
    assert column(done)[0] == MESSAGE


@pytest.mark.parametrize("seed", range(20))
def test_chains_of_spills_settle_in_any_order(seed):
    """Each spill reads a cell of the one before, and takes its length from it."""
    letters = random.Random(seed).sample("ABCDEFGHIJKL", 12)
    spills = {f"{letters[0]}1": "=_xlfn.SEQUENCE(2)"}
    for length, (before, letter) in enumerate(itertools.pairwise(letters), start=2):
        forms = [f"{before}{length}", f"MAX({before}2:{before}40)", f"ROWS(_xlfn.ANCHORARRAY({before}1))"]
        spills[f"{letter}1"] = f"=_xlfn.SEQUENCE({forms[(seed + length) % 3]}+1)"
    done = recalculate(workbook({}, spills=spills))
    assert column(done, letters[-1]) == list(range(1, 14))
    assert not done.failures


@pytest.mark.parametrize(
    "prefix",
    ["[1]!", "xlslope.xlam!", "'C:\\Users\\Zoë O''Neil\\xlslope.xlam'!", "_xludf.", "_xll.", "ORG.XLSLOPE.FUNCTIONS."],
)
def test_calls_as_excel_stores_them(prefix):
    assert column(recalculate(workbook({"A1": f"=1+{prefix}{FS}"}))) == [1 + janbu()]


def test_shared_formulas():
    book = workbook({"A1": 5, "A2": 8, "A3": 12, "C1": 30, "B1": "=first", "B2": "=rest", "B3": "=rest"})
    book = edited(book, "<f>first</f>", '<f t="shared" ref="B1:B3" si="0">[1]!JANBU_FS(A1,26,20,5,$C$1,,)</f>')
    book = edited(book, "<f>rest</f>", '<f t="shared" si="0"/>')
    assert column(recalculate(book), "B") == [janbu(height) for height in (5, 8, 12)]


def test_arrays_of_fixed_size_are_cut_padded_or_repeated():
    def arrays(_, sheet):
        sheet.write_array_formula("A1:A3", "{={1;2;3;4}}")
        sheet.write_array_formula("B1:B3", "{={1;2}}")
        sheet.write_array_formula("C1:C3", "{=7}")

    done = recalculate(workbook({}, finish=arrays))
    assert done.values("Calc") == [[1, 1, 7], [2, 2, 7], [3, "#N/A", 7]]
    assert [failure.address for failure in done.failures] == ["Calc!B3"]


def test_an_ordinary_formula_never_spills():
    cells = {"A1": 3, "A2": 4, "A3": 5, "B2": "=depths*2", "C2": "=SUM(A1:A3*2)", "D2": "=SUMPRODUCT(A1:A3*2)"}
    cells |= {"E2": "=JANBU_TABLE(10,26,20,5,30)", "F2": "=_xlfn.SINGLE(A1:A3)", "G2": "=TRANSPOSE(A1:A3)"}
    done = recalculate(workbook(cells, {"depths": "$A$1:$A$3"}))
    assert done.values("Calc")[1:] == [[4, 8, 8, 24, "FS", 4, "#VALUE!"], [5, *[None] * 6]]
    assert "not saved as an array formula" in done.failures[0].cause


def test_names_of_every_kind():
    def second_sheet(book, _):
        other = book.add_worksheet("Bob's data")
        other.write_column("A1", [7, "=size", "=Calc!A1+'BOB''S DATA'!A1"])
        book.define_name("'Bob''s data'!size", "='Bob''s data'!$A$1")

    names = {"size": "$A$1", "safety": "=JANBU_FS(size,26,20,5,30,,)", "rate": "=0.5", "beside": "=Calc!B1"}
    names |= {"listed": "=_xlfn.ANCHORARRAY(Calc!$D$1)", "part": "=OFFSET(Calc!$D$1,0,0,2,1)"}
    cells = {"A1": 10, "A2": "=SAFETY*rate", "A3": "=SUM(listed,part)", "A4": '=INDIRECT("size")', "A5": "=beside"}
    book = workbook(cells | {"B5": 42}, names, {"D1": "={1;2;3}"})
    done = recalculate(book)
    assert column(done) == [10, janbu() / 2, 9, 10, 42]
    assert (done.names["safety"], done.names["listed"], done.names["rate"]) == (janbu(), [[1], [2], [3]], 0.5)

    def with_scope(book, sheet):
        second_sheet(book, sheet)
        book.defined_names[-1][:2] = ["size", 1]

    done = recalculate(workbook({"A1": 10}, {"size": "$A$1"}, finish=with_scope))
    assert done.values("Bob's data") == [[7], [7], [17]]
    assert done.names == {"size": 10, "Bob's data!size": 7}


def test_excel_tables():
    def table(_, sheet):
        columns = [{"header": "H"}, {"header": "FS", "formula": "=JANBU_FS([@H],26,20,5,30)"}]
        sheet.add_table("A1:B3", {"name": "Cuts", "data": [[5], [8]], "columns": columns})

    done = recalculate(workbook({"D1": "=MIN(Cuts[FS])", "D2": "=ROWS(Cuts)"}, finish=table))
    assert column(done, "D")[:2] == [janbu(8), 2]


def test_formulatext_is_the_text_that_excel_shows():
    cells = {
        "A1": "=[1]!JANBU_FS(tall,26,20,5,30,,)-_xlfn.NORM.S.INV(0.5)",
        "A2": "=_xlfn.FORMULATEXT(margin)",
        "B1": 9,
    }
    done = recalculate(workbook(cells, {"tall": "$B$1", "margin": "$A$1"}))
    assert column(done)[1] == "=JANBU_FS(tall,26,20,5,30,,)-NORM.S.INV(0.5)"


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("=IFERROR(MYMACRO(1),0)", "cannot calculate the function MYMACRO"),
        ("=IFERROR([2]!SUM(1),0)", "cannot calculate the function SUM"),
        ("=IFERROR([2]Soils!A1,0)", "another workbook"),
        ("=IFERROR('[2]Soil data'!A1,0)", "another workbook"),
        ("=IFERROR([2]!gamma,0)", "another workbook"),
        ("=IFERROR(loop,0)", "defined by itself"),
        ("=A1+1", "depends on its own result"),
        ("=Gone!A1", "does not exist"),
        ('=IFERROR(CELL("filename"),0)', "Try --engine libreoffice"),
    ],
)
def test_what_cannot_be_calculated_is_named_and_never_left_stale(formula, cause):
    book = workbook({"A1": formula}, {"loop": "=loop+1"})
    done = recalculate(book)
    assert done.failures[0].address == "Calc!A1"
    assert cause in done.failures[0].cause
    assert column(done)[0].startswith("#")


def test_a_blocked_spill_says_what_is_in_the_way():
    spills = {"A1": "={1;2;3}", "C1": "={1;2;3}", "F1": "={1;2;3}", "E2": "={1,2,3}"}
    done = recalculate(workbook({"A3": "note"}, spills=spills, finish=lambda _, sheet: sheet.merge_range("C2:D2", "")))
    assert [failure.error for failure in done.failures] == ["#SPILL!"] * 3
    assert done.failures[0].cause == "the result needs A1:A3, and Calc!A3 is in the way"
    assert "Calc!C2" in done.failures[1].cause
    assert column(done)[2] == "note"


def test_a_failed_input_never_reads_as_a_pass():
    done = recalculate(slope_form(), {"height": -1})
    assert (done.names["verdict"], done.names["why"]) == ("no result", MESSAGE)
    assert list(done.results) == ["safety", "verdict", "why", "driving"]
