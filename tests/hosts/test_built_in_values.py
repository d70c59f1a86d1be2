"""Excel's everyday functions in one workbook. Real LibreOffice checks the values where it follows Excel."""

import pytest
from sample_workbooks import workbook

from xlslope.hosts.headless import recalculate
from xlslope.hosts.libreoffice.program import find_program
from xlslope.hosts.libreoffice.values import recalculated_cells

COLUMNS = {
    "A": [10, 20, 30, 40, 50, 60],
    "B": [1, 2, 3, 4, 5, 6],
    "C": ["sand", "Clay", "silt", "clay", "soft clay", "a*b"],
    "D": [23, "23", None, True, "5", 7],
}
SHARED = {
    "LOOKUP(35,A1:A20,B1:B20)": 3,
    "LOOKUP(1E+99,A:A)": 60,
    "LOOKUP(2,1/(A1:A6<45),C1:C6)": "clay",
    "VLOOKUP(45,A:C,3)": "clay",
    "ERROR.TYPE(VLOOKUP(45,A1:C6,3,))": 7,
    'HLOOKUP("b",{"a","b";1,2},2,FALSE)': 2,
    'MATCH("CLAY",C1:C6,0)': 2,
    'MATCH("s*y",C1:C6,0)': 5,
    'MATCH("a~*b",C1:C6,0)': 6,
    "MATCH(2,{1,2,2,2,3})": 4,
    "MATCH(25,{40,30,20},-1)": 2,
    'COUNTIF(C:C,"*clay")': 3,
    'COUNTIF(A1:A20,"<>30")': 19,
    'SUMIFS(A1:A6,C1:C6,"clay",B1:B6,">2")': 40,
    'AVERAGEIF(B1:B6,"<=2",A1:A6)': 15,
    '_xlfn.MAXIFS(A1:A6,C1:C6,"s*")': 50,
    "COUNTBLANK(D1:D9)": 4,
    "COUNTA(D:D)": 5,
    "PRODUCT(B1:B9)": 720,
    "SUM(0.1,0.2,-0.3)": 0,
    "MAX(C1:C6)": 0,
    "MOD(-7,3)": 2,
    "ATAN2(-1,0)/PI()": 1,
    "ROUND(1.005,2)": 1.01,
    "ROUND(-1250,-2)": -1300,
    "ROUNDUP(0.1+0.2,1)": 0.3,
    "INT(4.35*100)": 435,
    "MROUND(7.5,5)": 10,
    "ODD(-1.5)&EVEN(2.1)": "-34",
    "_xlfn.XOR(TRUE,A1>5,B1>5)": False,
    "AND(A1:C6)": True,
    'SUBSTITUTE("a-b-c","-","+",2)': "a-b+c",
    'SEARCH("c?a",C5)': 6,
    'PROPER(TRIM("  soft   CLAY "))': "Soft Clay",
    'RIGHT(C1,0)&MID(C5,6,99)&REPT("!",2)': "clay!!",
    '_xlfn.TEXTJOIN("/",FALSE,C6:C7,B1)': "a*b//1",
    "FIXED(-1234.565,2)": "-1,234.57",
    'VALUE("12.5%")+VALUE(" 1e3 ")': 1000.125,
    'VALUE("2020-01-03")+VALUE("6:00 PM")': 43833.75,
    'TEXT(45000.76,"ddd d mmm yy, h:mm AM/PM")': "Wed 15 Mar 23, 6:14 PM",
    'TEXT(1.5,"[h]:mm:ss")': "36:00:00",
    'TEXT(2.3125,"# ?/16")': "2 5/16",
    'TEXT(12345,"##0.0E+0")': "12.3E+3",
    'TEXT(1234567,"#,##0.0,")': "1,234.6",
}
# LibreOffice has rules of its own for these, or lacks them in older versions.
EXCEL_ONLY = {
    "SUMPRODUCT(D1:D6,B1:B6)": 65,
    'COUNTIF(D1:D6,"<>23")': 5,
    "COUNTIF(D1:D6,23)": 2,
    'SUM(D1:D6,"5",TRUE)': 36,
    "AVERAGEA(D1:D6)": 6.2,
    'VALUE("($1,000)")': -1000,
    "ERROR.TYPE(MATCH(0.1+0.2,{0.3},0))": 7,
    "_xlfn.XMATCH(35,A1:A6,1)": 4,
    '_xlfn.XMATCH("clay",C1:C6,0,-1)': 4,
    "_xlfn.XMATCH(25,{40,30,20},-1,-2)": 3,
}
ARRAYS = {
    '_xlfn._xlws.FILTER(A1:B6,C1:C6="clay")': [[20, 2], [40, 4]],
    '_xlfn._xlws.FILTER(A1:B6,A1:A6<0,"none")': [["none"]],
    '_xlfn._xlws.SORT({2,"b";3,"a";1,"B"},,-1)': [[3, "a"], [2, "b"], [1, "B"]],
    "_xlfn.SORTBY(B1:B4,C1:C4,1,A1:A4,-1)": [[4], [2], [1], [3]],
    "_xlfn.UNIQUE(C1:C4)": [["sand"], ["Clay"], ["silt"]],
    "_xlfn.SEQUENCE(2,2,,0.5)": [[1, 1.5], [2, 2.5]],
    "_xlfn.TAKE(_xlfn.DROP(A1:B6,-1),-2,-1)": [[4], [5]],
    "IFERROR(_xlfn.HSTACK(A1:A2,B1),0)": [[10, 1], [20, 0]],
    "_xlfn.VSTACK(A1:B1,TRANSPOSE(B1:B2))": [[10, 1], [1, 2]],
    "_xlfn.CHOOSECOLS(A1:C1,-1,1)": [["sand", 10]],
    "_xlfn.WRAPROWS(_xlfn.TOCOL(A1:A9,1),4,0)": [[10, 20, 30, 40], [50, 60, 0, 0]],
}


def book_of(formulas, spills=None):
    cells = {f"{letter}{row}": value for letter, values in COLUMNS.items() for row, value in enumerate(values, 1)}
    cells |= {f"F{row}": f"={formula}" for row, formula in enumerate(formulas, 1)}
    names = {f"value_{row}": f"$F${row}" for row in range(1, len(formulas) + 1)}
    return workbook(cells, names, spills)


def close(expected):
    return {
        formula: pytest.approx(value, rel=1e-14, abs=0) if isinstance(value, float) else value
        for formula, value in expected.items()
    }


def test_values():
    expected = SHARED | EXCEL_ONLY
    names = recalculate(book_of(expected)).names
    assert {formula: names[f"value_{row}"] for row, formula in enumerate(expected, 1)} == close(expected)


@pytest.mark.parametrize(("formula", "rows"), ARRAYS.items())
def test_arrays(formula, rows):
    cells = recalculate(book_of({}, {"H1:H1": f"={formula}"})).cells("Calc")
    spilled = {(row - 1, column - 8): value for (row, column), value in cells.items() if column >= 8}
    assert spilled == {(row, column): value for row, values in enumerate(rows) for column, value in enumerate(values)}


@pytest.mark.skipif(find_program("soffice") is None, reason="LibreOffice is not installed")
def test_libreoffice_gives_the_same_values():
    cells = recalculated_cells(book_of(SHARED))["Calc"]
    assert {formula: cells[row, 6] for row, formula in enumerate(SHARED, 1)} == close(SHARED)
