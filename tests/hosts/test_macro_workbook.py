"""The .xlsm that needs no add-in."""

import pytest
from sample_workbooks import edited, janbu, packed, parts, slope_form, stored, workbook
from simulated_excel import PYTHON, Excel, error_text

from xlslope import InputError, udfs
from xlslope.cli import main
from xlslope.hosts.excel import project, standalone, vba
from xlslope.hosts.headless import recalculate

RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def with_add_in_link(book):
    """As Excel saves a workbook that has called the add-in."""
    reference = '<externalReferences><externalReference r:id="rId99"/></externalReferences>'
    book = edited(book, "</sheets>", f"</sheets>{reference}", "xl/workbook.xml")
    relation = (
        f'<Relationship Id="rId99" Type="{RELATIONSHIPS}/externalLink" Target="externalLinks/externalLink1.xml"/>'
    )
    book = edited(book, "</Relationships>", f"{relation}</Relationships>", "xl/_rels/workbook.xml.rels")
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.externalLink+xml"
    override = f'<Override PartName="/xl/externalLinks/externalLink1.xml" ContentType="{kind}"/>'
    book = edited(book, "</Types>", f"{override}</Types>", "[Content_Types].xml")
    link = {
        "xl/externalLinks/externalLink1.xml": (
            '<externalLink xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
            f'<externalBook xmlns:r="{RELATIONSHIPS}" r:id="rId1"/></externalLink>'
        ),
        "xl/externalLinks/_rels/externalLink1.xml.rels": (
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            f'<Relationship Id="rId1" Type="{RELATIONSHIPS}/externalLinkPath" TargetMode="External"'
            ' Target="file:///C:\\Users\\other\\XLSTART\\xlslope.xlam"/></Relationships>'
        ),
    }
    return packed(parts(book) | link)


def test_it_keeps_the_workbook_and_calculates_the_same():
    def add_chart(book, sheet):
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Calc!$B$2:$B$6"})
        sheet.insert_chart("H2", chart)

    before = slope_form(add_chart)
    after = standalone(before)
    changed = {name for name, content in parts(after).items() if parts(before).get(name) != content}
    assert changed == {
        "[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/worksheets/sheet1.xml",
        "xl/vbaProject.bin",
    }  # fmt: skip
    assert b"macroEnabled.main" in parts(after)["[Content_Types].xml"]
    assert b'cm="1"' in parts(after)["xl/worksheets/sheet1.xml"] and stored(after)["B9"].value == 99
    assert recalculate(after).names["safety"] == janbu()


def test_its_functions_start_the_python_that_this_user_installed(xlwings):
    modules = project.modules_of(standalone(slope_form()))
    assert "python.exe" not in "".join(modules.values())
    excel = Excel(modules, xlwings, path=r"C:\Downloads\theirs.xlsm")
    excel.outside.files[r"C:\Users\me\.xlslope\command.txt"] = f"{PYTHON.command}\r\n".encode("utf-16")
    assert excel.call("JANBU_N0", 30.0) == udfs.JANBU_N0(30)
    assert excel.outside.started == [PYTHON.command]
    assert excel.outside.loaded[0].startswith(r"C:\Users\me\.xlslope\xlslope-xlwings")


def test_with_nothing_installed_its_cells_are_errors_that_say_so(xlwings):
    excel = Excel(project.modules_of(standalone(slope_form())), xlwings, path=r"C:\Downloads\theirs.xlsm")
    assert error_text(excel.calculate("B2", "JANBU_N0", 30.0)) == "#VALUE!"
    assert "xlslope doctor" in excel.call("XLSLOPE_WHY", excel.range("B2"))


def test_calls_into_the_add_in_become_its_own_and_the_link_goes():
    book = workbook({"A1": '=[1]!JANBU_N0(30)&" [2]!JANBU_N0("'}, {"n_0": "=[1]!JANBU_N0(45)"})
    after = standalone(with_add_in_link(book))
    assert stored(after, values=False)["A1"].value == '=JANBU_N0(30)&" [2]!JANBU_N0("'
    assert not any(b"xternal" in content for content in parts(after).values())
    assert b">JANBU_N0(45)<" in parts(after)["xl/workbook.xml"]


def test_converting_twice_renews_the_code():
    old = project.with_modules(standalone(slope_form()), ".xlsm", {vba.WRAPPERS: "' An earlier version\n"})
    assert project.modules_of(standalone(old)) == vba.workbook_modules()


def test_a_workbook_with_other_macros_is_refused():
    theirs = project.with_modules(standalone(slope_form()), ".xlsm", {"Theirs": "Sub Hello()\nEnd Sub\n"})
    with pytest.raises(InputError, match="macros of its own"):
        standalone(theirs)


def test_the_command_writes_beside_the_workbook_and_replaces_nothing_unasked(tmp_path, capsys):
    (book := tmp_path / "Böschung 1.2.xlsx").write_bytes(slope_form())
    assert main(["xlsm", str(book)]) == 0
    assert vba.WRAPPERS in project.modules_of(book.with_suffix(".xlsm").read_bytes())
    assert main(["xlsm", str(book)]) == 1
    assert "--force" in capsys.readouterr().err
    assert main(["xlsm", str(book), "--force"]) == 0


@pytest.mark.parametrize(
    ("content", "output", "cause"), [(b"a,b\n", "o.xlsm", "not an .xlsx"), (None, "o.xlsx", "ends in .xlsm")]
)
def test_the_command_refuses_in_one_line(tmp_path, capsys, content, output, cause):
    (book := tmp_path / "book.xlsx").write_bytes(content or slope_form())
    assert main(["xlsm", str(book), "-o", str(tmp_path / output)]) == 1
    assert cause in capsys.readouterr().err and list(tmp_path.iterdir()) == [book]
