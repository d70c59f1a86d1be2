"""Workbook files: what is refused, what an input takes, and what saving changes."""

import io
import zipfile

import pytest
from lxml import etree
from PIL import Image
from sample_workbooks import edited, janbu, packed, parts, slope_form, stored, workbook

from xlslope import limits
from xlslope.cells.files import read_csv
from xlslope.errors import InputError
from xlslope.hosts.headless import recalculate
from xlslope.udfs import BISHOP_FS
from xlslope.workbook.addresses import Place, moved
from xlslope.workbook.book import Validation
from xlslope.workbook.package import Package
from xlslope.workbook.reading import read_book
from xlslope.workbook.saving import saved_sheet

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")
SHEET = "xl/worksheets/sheet1.xml"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


def decorated(book, sheet):
    """What openpyxl would lose."""
    picture = io.BytesIO()
    Image.new("RGB", (4, 4)).save(picture, "png")
    sheet.insert_image("H1", "logo.png", {"image_data": picture})
    sheet.insert_textbox("H5", "Agency form 12")
    sheet.add_sparkline("G1", {"range": "B2:B6"})
    sheet.write_comment("B2", "Measured at the toe")
    sheet.conditional_format("B9", {"type": "data_bar", "bar_solid": True})
    sheet.set_column("E:E", 20, book.add_format({"num_format": "0.00"}))
    chart = book.add_chart({"type": "column"})
    chart.add_series({"values": "=Calc!$B$9:$B$9", "fill": {"color": "red"}})
    sheet.insert_chart("H15", chart)


def without_cells(xml):
    root = etree.fromstring(xml)
    etree.strip_elements(root, "{*}sheetData", "{*}dimension")
    return etree.tostring(root)


def test_saving_changes_only_values():
    book = slope_form(decorated)
    saved = recalculate(book, {"height": 14}).saved()
    before, after = parts(book), parts(saved)
    assert list(after) == list(before)
    assert {name for name in before if before[name] != after[name]} == {SHEET, "xl/charts/chart1.xml"}
    assert without_cells(after[SHEET]) == without_cells(before[SHEET])
    assert (stored(saved)["B2"].value, stored(saved)["B9"].value) == (14, janbu(14))
    assert stored(saved, values=False)["B9"].value == stored(book, values=False)["B9"].value
    points = etree.fromstring(after["xl/charts/chart1.xml"]).iterfind(".//{*}pt/{*}v")
    assert [point.text for point in points] == [repr(janbu(14))]


def test_saving_twice_gives_the_same_file():
    once = recalculate(slope_form(decorated)).saved()
    assert recalculate(once).saved() == once


@pytest.mark.parametrize(("count", "area"), [(1, "C1"), (2, "C1:C2"), (6, "C1:C6")])
def test_a_spill_grows_and_shrinks(count, area):
    book = workbook({"A1": 4, "D5": "beside"}, {"count": "$A$1"}, {"C1:C4": "=_xlfn.SEQUENCE(count)"})
    saved = recalculate(book, {"count": count}).saved()
    assert [stored(saved).cell(row, 3).value for row in range(1, 7)] == [*range(1, count + 1), *[None] * (6 - count)]
    assert stored(saved, values=False)["C1"].value.ref == area
    addresses = [cell.get("r") for cell in etree.fromstring(parts(saved)[SHEET]).iter("{*}c")]
    assert addresses == sorted(addresses, key=lambda address: (address[1:], address[0]))


def test_a_failed_cell_is_saved_as_an_error():
    sheet = stored(recalculate(slope_form(), {"height": -1}).saved())
    assert (sheet["B9"].data_type, sheet["B9"].value, sheet["E2"].value) == ("e", "#VALUE!", None)


def test_the_copy_for_a_reviewer_has_no_formula_macro_or_link():
    def macros(book, sheet):
        decorated(book, sheet)
        book.add_vba_project(io.BytesIO(b"macros"), is_stream=True)
        book.define_name("direct", "=JANBU_FS(height,26,20,5,30)")

    contents = parts(slope_form(macros))
    relations, link = "xl/_rels/workbook.xml.rels", "externalLinks/externalLink1.xml"
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/externalLink"
    contents[relations] = contents[relations].replace(
        b"</Rel", f'<Relationship Id="L" Type="{kind}" Target="{link}"/></Rel'.encode()
    )
    book = edited(packed(contents | {f"xl/{link}": "<externalLink/>"}), "<f>JANBU_FS", "<f>[1]!JANBU_FS")
    copy = recalculate(book).saved(values_only=True)
    sheet, after = stored(copy, values=False), parts(copy)
    assert (sheet["B9"].value, sheet["E1"].value, sheet["B10"].value) == (janbu(), janbu(), "pass")
    assert b"<f" not in after[SHEET].partition(b"</sheetData>")[0]
    assert set(contents) - set(after) == {"xl/vbaProject.bin"}
    assert f"xl/{link}" not in after
    assert b"macroEnabled" not in after["[Content_Types].xml"]
    assert "direct" not in sheet.parent.defined_names


@pytest.mark.parametrize("text", ["=1+1", "+cmd|' /c calc'!A0", "<a & b>", "_x0041_", "bell\x07", "007", "Łódź"])
def test_text_stays_text(text):
    saved = recalculate(slope_form(), {"station": text}).saved()
    assert stored(saved, values=False)["B1"].data_type == "s"
    assert recalculate(saved).names["station"] == text


@pytest.mark.parametrize(
    ("name", "given"), [("height", "12,5"), (" HEIGHT ", "12.5 "), ("Height (m)", "\xa012.50"), ("calc!b2", 12.5)]
)
def test_inputs_as_people_type_them(name, given):
    assert recalculate(slope_form(), {name: given}).names["safety"] == janbu(12.5)


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"hieght": 1}, "Did you mean 'height'"),
        ({"safety": 1}, "calculated by the workbook"),
        ({"Calc!E3": 1}, "calculated by the workbook"),
        ({"height": "tall"}, "height: 'tall' is not a number"),
        ({"height": "1,200"}, "ambiguous"),
        ({"height": "#N/A"}, "the error #N/A"),
        ({"height": 1, "Calc!B2": 2}, "already set"),
    ],
)
def test_bad_inputs(inputs, message):
    with pytest.raises(InputError, match=message):
        recalculate(slope_form(), inputs)


def test_lists_dates_and_tables(tmp_path):
    def form(book, sheet):
        sheet.data_validation("A1", {"validate": "list", "source": ["drained", "undrained"]})
        sheet.write_blank("A2", None, book.add_format({"num_format": "dd/mm/yyyy"}))

    cells = {"A1": "drained", "C1": 1, "C2": 2, "C3": 3, "E1": "=SUM(points)"}
    book = workbook(cells, {"kind": "$A$1", "issued": "$A$2", "points": "$C$1:$D$3", "total": "$E$1"}, finish=form)
    (tmp_path / "points.csv").write_text("1,5;2\n4;8\n")
    names = recalculate(book, {"kind": "UNDRAINED", "issued": "2023-03-15", "points": tmp_path / "points.csv"}).names
    assert (names["kind"], names["issued"], names["total"]) == ("undrained", 45000, 15.5)
    with pytest.raises(InputError, match="unknown choice 'wet'"):
        recalculate(book, {"kind": "wet"})
    with pytest.raises(InputError, match="does not fit in 3 rows"):
        recalculate(book, {"points": [[1]] * 4})


def oversized():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("large.xml", "small")
        archive.infolist()[0].file_size = limits.MAX_UNPACKED_BYTES + 1
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"", "empty"),
        (lambda: b"height,angle\n", "not an .xlsx or .xlsm"),
        (lambda: packed({"word/document.xml": "<a/>"}), "not an .xlsx or .xlsm"),
        (lambda: COMPOUND_FILE, "old .xls format"),
        (lambda: COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        (lambda: packed({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}), "OpenDocument"),
        (lambda: edited(slope_form(), "workbook.xml", "workbook.bin", "_rels/.rels"), ".xlsb"),
        (lambda: slope_form()[:-200], "cut short"),
        (lambda: edited(slope_form(), "</sheetData>", ""), "not valid XML"),
        (lambda: edited(slope_form(), "<v>26</v>", "<v>x</v>"), "cannot be read"),
        (lambda: edited(slope_form(), 'r="B3"', 'r="ZZZZ3"'), "cannot be read"),
        (lambda: edited(slope_form(), '<row r="12"', '<row r="99999999"'), "cannot be read"),
        (lambda: edited(slope_form(), "D1:E10", "D1:XFD1048576"), "over the limit"),
        (lambda: packed({name: part for name, part in parts(slope_form()).items() if name != SHEET}), "is missing"),
        (oversized, "limit of 500 MB"),
    ],
)
def test_what_is_no_workbook_is_refused_in_one_line(make, message):
    with pytest.raises(InputError, match=message) as refusal:
        recalculate(make())
    assert "\n" not in str(refusal.value)


def block_form():
    """A slope form with room under each header, and a named setting that another cell reads."""
    rows = [
        ["Ground"],
        ["x", "y"],
        [0, 0],
        [10, 0],
        [20, 5],
        [25, 6],
        [40, 6],
        [],
        ["Soils"],
        ["name", "gamma", "c", "phi"],
    ]
    rows += [["old", 18, 1, 20], [], ["Water"], ["x", "y"], [0, -1], [40, 2], ["Settings"], ["name", "value", "note"]]
    rows += [["kh", 0.2, "Seismic"], ["base", -9, "Firm base"], ["min_depth", 1]]

    def form(_, sheet):
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)

    names = {"block": "$A$1:$D$21", "kh": "$B$19", "safety": "$F$1"}
    return workbook({"F1": "=BISHOP_FS(block)"}, names, finish=form)


BLOCK = """Cut 4
Materials
friction angle;Soil;cohesion (kPa);unit weight
19,6;fill;3;20

Settings
slices;80
KH;0,1
Ground
y;x
25;0
25;30
35;50
35;90
"""


def test_a_slope_block_from_a_file_goes_under_the_sheets_own_headers(tmp_path):
    (path := tmp_path / "cut.csv").write_text(BLOCK)
    done = recalculate(block_form(), {"block": path})
    assert (done.names["safety"], done.names["kh"]) == (BISHOP_FS(read_csv(path)), 0.1)
    assert done.values("Calc")[10][:4] == ["fill", 20, 3, 19.6]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("35;91\n35;92\n35;93\n", "no room for row 17"),
        ("Loads\nname;x1;x2;q\nroad;50;60;10\n", "no Loads table"),
        ("Water\nx (ft);y (ft)\n0;1\n", "mix units"),
    ],
)
def test_nothing_in_a_slope_block_is_dropped(tmp_path, more, message):
    (path := tmp_path / "cut.csv").write_text(BLOCK + more)
    with pytest.raises(InputError, match=message):
        recalculate(block_form(), {"block": path})


@pytest.mark.parametrize(
    ("headers", "content", "row"),
    [
        (["name", "distribution", "sd", "cov"], "Variable,COV (%),dist.\ncu,30,LN", ["cu", "LN", None, 0.3]),
        (["first", "second", "rho", "note"], "rho,first,second\n-0.5,c,phi", ["c", "phi", -0.5, None]),
        (["first", "second", "rho", "note"], "c,phi,-0.5", ["c", "phi", -0.5, None]),
    ],
)
def test_columns_from_a_file_are_matched_by_header(tmp_path, headers, content, row):
    (path := tmp_path / "table.csv").write_text(content)
    book = workbook({"A3": "old"}, {"table": "$A$1:$D$3"}, finish=lambda _, sheet: sheet.write_row("A1", headers))
    assert recalculate(book, {"table": path}).names["table"] == [headers, row, [None] * 4]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("SUM(A1:OFFSET(A1,1,0))+SUM($A1:INDEX(B:$C,1))", "SUM(B3:OFFSET(B3,1,0))+SUM($A3:INDEX(C:$C,1))"),
        ("\"A1\"&'A1 B2'!A$1&T1[[#This Row],[A1]]&Jan:Dec!A1", "\"A1\"&'A1 B2'!B$1&T1[[#This Row],[A1]]&Jan:Dec!B3"),
        ("LOG10(1E5)+ZZZ1+a1_b+SUM(1:2)+XFD1", "LOG10(1E5)+ZZZ1+a1_b+SUM(3:4)+A3"),
    ],
)
def test_a_copied_formula_moves_only_its_references(formula, expected):
    assert moved(formula, (1, 1), (3, 2)) == expected


@pytest.mark.parametrize("number", [float("nan"), float("inf"), float("-inf")])
def test_only_finite_numbers_are_saved(number):
    package = Package(workbook({"A1": "=1+1", "A2": 5}))
    sheet = read_book(package).sheet("Calc")
    xml = saved_sheet(package.xml(SHEET), sheet, {(1, 1): number}, {(2, 1): number, (3, 1): number}, {})
    assert [cell.value for cell in stored(package.packed({SHEET: xml}))["A"]] == ["#NUM!"] * 3


def test_what_governs_entry_and_calculation_is_read():
    def settings(book, sheet):
        book.set_calc_mode("manual")
        sheet.protect()
        sheet.write("A2", 1, book.add_format({"locked": False, "bg_color": "yellow"}))
        sheet.write("A3", 1, book.add_format({"bg_color": "white"}))
        sheet.set_row(2, options={"hidden": True})
        sheet.autofilter("A1:A3")
        sheet.data_validation("A2:A3", {"validate": "decimal", "criteria": "between", "minimum": 0, "maximum": "=B2"})

    data = edited(workbook({}, finish=settings), "<calcPr", '<calcPr iterate="1" iterateCount="7"', "xl/workbook.xml")
    book = read_book(Package(data))
    sheet, styles = book.sheet("Calc"), [book.style(Place("Calc", row, 1)) for row in (2, 3)]
    assert (book.manual, book.iteration, book.saved_by) == (True, (7, 0.001), "Microsoft Excel")
    assert (sheet.protected, sheet.hidden_rows, sheet.filtered.a1) == (True, {3}, "A1:A3")
    assert [(style.locked, style.filled) for style in styles] == [(False, True), (True, False)]
    assert sheet.validations == [Validation(book.area("Calc!A2:A3"), "decimal", "between", "0", "B2", True, (2, 1))]
