"""Excel's own functions over arrays and computed ranges, their failures, and number formats."""

import math

import pytest
from sample_workbooks import workbook

from xlslope.hosts.headless import evaluate, recalculate
from xlslope.workbook.number_formats import formatted

WEIGHTS, ANGLES, SOILS = [1, 2, 4, 7], [35, 31, 28, 22], ["sand", "clay", "silt", "clay"]


def calculated(formula):
    def columns(_, sheet):
        for letter, cells in zip("ABC", (WEIGHTS, ANGLES, SOILS), strict=True):
            sheet.write_column(f"{letter}1", cells)

    return recalculate(workbook({"E9": f"={formula}"}, {"answer": "$E$9"}, finish=columns))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (
            "SUMPRODUCT(A1:A4,SIN(RADIANS(B1:B4)))",
            sum(w * math.sin(math.radians(a)) for w, a in zip(WEIGHTS, ANGLES, strict=True)),
        ),
        ("SUMPRODUCT(--ISNUMBER(A1:C9))", 8),
        ("SUMPRODUCT(--ISBLANK(A1:A9))", 5),
        ("IFERROR(SUMPRODUCT(ABS(A1:A4-3)),0)", 8),
        ("SUMPRODUCT(POWER(A1:A4,{1,2}))", 84),
        ("SUMPRODUCT(1/COUNTIF(C1:C4,C1:C4))", 3),
        ('SUMPRODUCT(SUMIF(C1:C4,{"clay","silt"},A1:A4))', 13),
        ("SUMPRODUCT(MOD(ROW(A1:A4),2),A1:A4)", 5),
        ("SUMPRODUCT(COLUMN(A1:C1))", 6),
        ("ROW(A2:A4)", 2),
        ("SUMPRODUCT(LEN(OFFSET(C1,0,0,2)))", 8),
        ("VLOOKUP(INDEX(A1:A4,3),A1:C4,3,)", "silt"),
        ("_xlfn.XLOOKUP(INDEX(A1:A4,3)+1,A1:A4,C1:C4,,-1)", "silt"),
        ('IFERROR(_xlfn.XLOOKUP(INDEX(A1:A4,3)+1,A1:A4,B1:B4,,0),"none")', "none"),
        ("SQRT(MMULT(MMULT(TRANSPOSE(A1:A2),MINVERSE({1,0.5;0.5,1})),A1:A2))", 2),
        ("IFERROR(SUMPRODUCT(A1:INDEX(A1:A4,3)*2),0)", 14),
        ("IFERROR(SUMPRODUCT(INDEX(A1:A4,2):INDEX(A1:A4,3)*INDEX(B1:B4,3):B4),0)", 144),
        ("ROWS(A1:INDEX(A1:A4,MATCH(4,A1:INDEX(A1:A4,4),0)))", 3),
        ("INDEX(A1:B4,INDEX(A1:A4,2),INDEX(A1:A4,2))+CHOOSE(INDEX(A1:A4,2),1/0,5)", 36),
        ("MDETERM(A1:B2)", -39),
        ("CEILING(0.1+0.2,0.1)", 0.3),
        ("FLOOR(1.2,0.1)", 1.2),
        ("CEILING(-2.5,-2)", -4),
        ("_xlfn.FLOOR.MATH(0.3,0.1)", 0.3),
        ("_xlfn.CEILING.MATH(2.1)", 3),
        ('TEXT(45000,"yyyy-mm-dd")', "2023-03-15"),
    ],
)
def test_values(formula, expected):
    done = calculated(formula)
    assert not done.failures
    assert done.names["answer"] == (expected if isinstance(expected, str) else pytest.approx(expected, rel=1e-14))


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("SUMPRODUCT(MINVERSE({1,1;1,1}))", "no inverse"),
        ('IFERROR(TEXT(1.5,"#-?/?"),0)', "TEXT with the format"),
        ("IFERROR(LOOKUP(7,A1:A4,B1:B2),0)", "shorter than"),
        ("MDETERM(A1:B3)", "do not fit"),
        ("MDETERM(B1:C2)", "a number in every cell"),
        ("ROUND(INDEX(JANBU_TABLE(-1,26,20,5,30),1,2),2)", "height must be above 0"),
    ],
)
def test_failures(formula, cause):
    assert cause in calculated(formula).failures[0].cause


def test_an_array_keeps_its_shape():
    assert evaluate("=ROUND({1.26;2.51}*{1,2},1)") == [[1.3, 2.5], [2.5, 5]]


@pytest.mark.parametrize(
    ("value", "pattern", "text"),
    [
        (1.005, "0.00", "1.01"),
        (-0.001, "0.00", "0.00"),
        (0.256, "0.0%", "25.6%"),
        (-1234567.5, "#,##0.00;(#,##0.00)", "(1,234,567.50)"),
        (0, '0.0;-0.0;"nil"', "nil"),
        (12345, "0+00", "123+45"),
        (5, "0.0#", "5.0"),
        (0.5, "#.00", ".50"),
        (1.5, '[Red]0.0 "m/s"', "1.5 m/s"),
        (9.996, "0.00E+00", "1.00E+01"),
        (0.00012, "[<0.001]0.00E+00;0.0000", "1.20E-04"),
        (0.012, "[<0.001]0.00E+00;0.0000", "0.0120"),
        (-1 / 3, "General", "-0.333333333"),
        (1.5, "# ?/?", "1 1/2"),
        (1500, "0,", "2"),
        (45000, "d mmm yyyy", None),
    ],
)
def test_number_formats(value, pattern, text):
    assert formatted(value, pattern) == text
