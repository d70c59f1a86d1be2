"""References, names, operators and LAMBDA mean what they mean in Excel."""

import pytest
from sample_workbooks import edited, workbook

from xlslope.hosts.headless import evaluate, recalculate

# Each stands in row 2 of a sheet that holds 1, 2, 4 and 8 in A1:A4, and 10 to 40 in B1:B4. Row 3 is hidden.
PLAIN = {
    "A1:A4*2": 4,
    "A:A": 2,
    "SUM(A1:A4*2)": 4,
    "SUMPRODUCT(A1:A4*2)": 30,
    "SUMPRODUCT(IF(A1:A4>1,1,0))": 1,
    "ABS(A3:A4)": "#VALUE!",
    "SUM(ABS({1,-2}))": 3,
    "INDEX(A1:A4*2,3)": 8,
    'SUMPRODUCT(--(A1:A1000=""))': 996,
    "SUMPRODUCT((A:A>1)*B:B)": 90,
    "SUMPRODUCT(--(A1:A99<2),B1:B99+1)": 106,
    "SUMPRODUCT(A1:A99*1,B1:B99+1)": 505,
    "SUMPRODUCT(MIN(A1:A99*1))": 0,
    "SUM((A1,A3:B3))": 35,
    "SUM(A1:B3 B2:B4)": 50,
    "A1 B2": "#NULL!",
    "LARGE((A1:A2,B1:B2),2)": 10,
    "INDEX((A1:A4,B1:B4),2,1,2)": 20,
    "AREAS((A1,A2,B1:B2))": 3,
    "SUM(Calc:Last!A1)": 301,
    "SUM('Bob''s data:Last'!A1:A2)": 300,
    "SUM(Calc!A1:Calc!A2)": 3,
    "SUM(A1:INDEX(A:A,3))": 7,
    "SUM(OFFSET(A3,0,0,-2))": 6,
    "OFFSET(A1,-1,0)": "#REF!",
    "SUMPRODUCT(SUBTOTAL(9,OFFSET(A1,0,0,{1,2})))": 4,
    'SUMPRODUCT(SUMIF(INDIRECT({"A1:A2","B1:B2"}),">1"))': 32,
    "INDIRECT(\"'Bob''s data'!A1\")": 100,
    'INDIRECT("R[2]C1",FALSE)': 8,
    'INDIRECT("1+1")': "#REF!",
    "SUMIF(A1:A4,2,B1)": 20,
    "SUM(_xlfn.XLOOKUP(2,A1:A4,B1:B4):B4)": 90,
    "SUBTOTAL(9,A1:A4)": 15,
    "SUBTOTAL(109,A1:A4)": 11,
    "_xlfn.AGGREGATE(14,6,B1:B4/(A1:A4<8),1)": 30,
    "SUMPRODUCT(CHOOSE({1,2},5,6))": 11,
    "SUMPRODUCT(_xlfn.IFS(A1:A4>1,1,TRUE,2))": 5,
    "above": 1,
    "rate*outer": 6,
    'CELL("address",B3:B4)': "$B$3",
}


@pytest.fixture(scope="module")
def plain():
    def finish(book, sheet):
        sheet.write_column("A1", [1, 2, 4, 8])
        sheet.write_column("B1", [10, 20, 30, 40])
        sheet.set_row(2, options={"hidden": True})
        sheet.write_row("D2", [f"={formula}" for formula in PLAIN])
        book.add_worksheet("Bob's data").write("A1", 100)
        book.add_worksheet("Last").write("A1", 200)
        book.define_name("Calc!rate", "=2")

    names = {"above": "$A1048576", "rate": "=3", "outer": "=rate"}
    return dict(zip(PLAIN, recalculate(workbook({}, names, finish=finish)).values("Calc")[1][3:], strict=True))


@pytest.mark.parametrize("formula", PLAIN)
def test_plain_formulas(plain, formula):
    assert plain[formula] == PLAIN[formula]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("0.1+0.2=0.3", True),
        ("0.5-0.4-0.1", 0),
        ("(0.5-0.4-0.1)", 0.5 - 0.4 - 0.1),
        ('{1,"a",FALSE}<{"1","B",TRUE}', [[True, True, True]]),
        ('"a"="A"', True),
        ('"5"+TRUE', 6),
        ('1/3&""', "0.333333333333333"),
        ("2^3^2", 64),
        ("2^-1*50%", 0.25),
        ("--TRUE&-+-2", "12"),
        ("IFNA({1,2,3}+{1,2},9)", [[2, 4, 9]]),
        ("LET(max,2,n,MAX(max,5),n*max)", 10),
        ("LAMBDA(x,y,IF(ISOMITTED(y),x,x*y))(3,)", 3),
        ("LET(f,LAMBDA(x,LAMBDA(y,x-y)),f(5)(2))", 3),
        ("MAP({1,2},{3,4},LAMBDA(a,b,a*b))", [[3, 8]]),
        ("REDUCE(1,{2,3,4},LAMBDA(a,b,a*b))", 24),
        ("SCAN(0,{1,2,3},LAMBDA(a,b,a+b))", [[1, 3, 6]]),
        ("BYROW({1,2;3,4},LAMBDA(line,SUM(line)))", [[3], [7]]),
        ("BYCOL({1,2;3,4},LAMBDA(line,SUM(line)))", [[4, 6]]),
        ("MAKEARRAY(2,2,LAMBDA(i,j,10*i+j))", [[11, 12], [21, 22]]),
    ],
)
def test_operators_and_lambdas(formula, expected):
    assert evaluate(formula) == expected


def test_a_named_lambda_may_call_itself_but_not_for_ever():
    names = {"times": "=_xlfn.LAMBDA(_xlpm.n,IF(_xlpm.n=0,1,_xlpm.n*down(_xlpm.n)))"}
    names["down"] = "=_xlfn.LAMBDA(_xlpm.n,times(_xlpm.n-1))"
    done = recalculate(workbook({"A1": "=down(6)", "A2": "=IFERROR(down(-1),0)"}, names))
    assert done.values("Calc") == [[120], ["#NAME?"]]
    assert "too deeply" in done.failures[0].cause


@pytest.mark.parametrize("end", ["OFFSET(A1,1,0)", "INDEX(A1:A9,2)"])
def test_both_ends_of_a_range_move_in_a_shared_formula(end):
    book = workbook({"A1": 1, "A2": 2, "A3": 4, "A4": 8, "B1": "=first", "B2": "=rest", "B3": "=rest"})
    book = edited(book, "<f>first</f>", f'<f t="shared" ref="B1:B3" si="0">SUM(A1:{end})</f>')
    done = recalculate(edited(book, "<f>rest</f>", '<f t="shared" si="0"/>'))
    assert [row[1] for row in done.values("Calc")] == [3, 6, 12, None]


def test_the_same_text_in_two_cells_means_the_same_cells():
    cells = {"A1": 1, "B2": 2} | dict.fromkeys(("D4", "E5", "E6", "E7"), "=SUM(A:A)&SUM(1:1)&A1")
    assert [row[3:] for row in recalculate(workbook(cells)).values("Calc")[3:]] == [["111", None], *[[None, "111"]] * 3]


def test_isformula_tells_a_fixed_array_from_a_spill():
    def fixed(_, sheet):
        sheet.write_array_formula("A1:A2", "{=JANBU_TABLE(10,26,20,5,30)}")

    cells = {f"D{row}": f"=_xlfn.ISFORMULA({at})" for row, at in enumerate(("A1", "A2", "B1", "B2"), 1)}
    rows = recalculate(workbook(cells, spills={"B1:B2": "={1;2}"}, finish=fixed)).values("Calc")
    assert [row[3] for row in rows] == [True, True, True, False]
    assert rows[2][0] is None
