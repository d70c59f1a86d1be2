"""The two promises: what was written against a release keeps working, and what was stored with it still opens.

`version_1/` holds format version 1: its nine workbooks, a slope block and rows for `fill`. These never change.
`interface.json` records its names, to which a release may add but from which it may take nothing.
`results.json` records what those files gave.

To correct a result that was wrong, edit that one value in `results.json`, in the commit that corrects the code, and say
in the commit why the old one was wrong. A failure prints the name and today's value. Never write the record afresh.
"""

import json
import re
from pathlib import Path

import observed
import pytest
from observed import VERSION_1

import xlslope
from xlslope import udfs
from xlslope.templates import TEMPLATES

INTERFACE = json.loads((VERSION_1 / "interface.json").read_text(encoding="utf-8"))
RESULTS = json.loads((VERSION_1 / "results.json").read_text(encoding="utf-8"))
WORKBOOKS = Path(__file__).parents[2] / "workbooks"
# By the result's name; the first match counts. Another search may move FS by 0.5%, and the rest follows from that.
TOLERANCES = {
    r"(^|_)pf($|_)|wall_modes": {"rel": 0.1, "abs": 1e-6},  # and three standard errors of two samplings
    r"beta": {"abs": 0.05},
    r"factors$|^calibration$": {"rel": 0.03, "abs": 0.03},  # sampled sensitivities and design values
    r"_moment$": {"rel": 0.05},  # circles of nearly one FS differ in size
    r"least_(strength|length)|_used$|factor|ncf": {"rel": 0.02},
    r"": {"rel": 0.005, "abs": 1e-6},
}


def agrees(name, recorded, found):
    """A table may have gained rows and columns, after those that it had."""
    if isinstance(recorded, list):
        long_enough = isinstance(found, list) and len(found) >= len(recorded)
        return long_enough and all(agrees(name, old, new) for old, new in zip(recorded, found, strict=False))
    if isinstance(recorded, float):
        tolerance = next(within for pattern, within in TOLERANCES.items() if re.search(pattern, name))
        return found == pytest.approx(recorded, **tolerance)
    return recorded is None or found == recorded


def changed(recorded, found):
    return {name: found.get(name) for name, value in recorded.items() if not agrees(name, value, found.get(name))}


def assert_extends(old, new):
    """Old calls mean what they did: an argument may become optional, and new ones come last, with defaults."""
    assert [now if "=" in then else now.partition("=")[0] for then, now in zip(old, new, strict=False)] == old
    assert [added for added in new[len(old) :] if "=" not in added] == []


@pytest.mark.parametrize("function", INTERFACE["functions"])
def test_a_function_keeps_its_arguments(function):
    assert_extends(INTERFACE["functions"][function], observed.arguments(function))
    assert callable(getattr(udfs, function))


@pytest.mark.parametrize("formula", INTERFACE["tables"])
def test_a_table_keeps_its_labels_and_headers_in_their_order(formula):
    rows = iter(observed.table_texts(formula))
    for texts in INTERFACE["tables"][formula]:
        assert any(row[: len(texts)] == texts for row in rows), texts


@pytest.mark.parametrize("command", INTERFACE["commands"])
def test_a_command_keeps_its_arguments_and_flags(command):
    old, new = INTERFACE["commands"][command], observed.commands()[command]
    assert set(old["flags"]) <= set(new["flags"])
    assert set(new["required flags"]) <= set(old["required flags"])
    count = len(old["positional"])
    assert all(
        now in (then, f"{then}?") for then, now in zip(old["positional"], new["positional"][:count], strict=True)
    )
    assert all(added.endswith("?") for added in new["positional"][count:])


@pytest.mark.parametrize("path", INTERFACE["imports"])
def test_a_documented_import_keeps_its_signature(path):
    assert_extends(INTERFACE["imports"][path], observed.parameters(path))


@pytest.mark.parametrize("path", INTERFACE["attributes"])
def test_a_documented_result_keeps_its_attributes(path):
    assert set(INTERFACE["attributes"][path]) <= set(observed.attributes(path))


def test_the_errors_keep_their_names_and_their_base():
    assert issubclass(xlslope.InputError, xlslope.XlslopeError)
    assert issubclass(xlslope.AnalysisError, xlslope.XlslopeError)


@pytest.mark.parametrize("template", INTERFACE["templates"])
def test_a_template_keeps_its_name_and_the_role_of_each_defined_name(template):
    assert template in TEMPLATES
    names = observed.defined_names((WORKBOOKS / f"{template}.xlsx").read_bytes())
    for role, promised in INTERFACE["templates"][template].items():
        assert {name: names.get(name) for name in promised} == dict.fromkeys(promised, role)


@pytest.mark.parametrize("template", RESULTS["workbooks"])
def test_a_stored_workbook_gives_its_results(template):
    done = observed.recalculated(template)
    assert done.failures == []
    assert changed(RESULTS["workbooks"][template], done.results) == {}


@pytest.mark.parametrize("case", RESULTS["slope block"], ids=lambda case: f"{case['method']} {case['surface']}")
def test_a_stored_slope_block_gives_its_fs(case):
    assert changed({"fs": case["fs"]}, {"fs": observed.block_fs(case["method"], case["surface"])}) == {}


@pytest.mark.parametrize(
    "template", [VERSION_1 / "quick_check.xlsx", WORKBOOKS / "quick_check.xlsx"], ids=["old", "new"]
)
def test_stored_rows_fill_a_workbook_and_give_the_same_summary(template, tmp_path):
    code, rows = observed.fill(template, tmp_path)
    assert code == 1
    assert [header for header in rows[0] if header in INTERFACE["summary columns"]] == INTERFACE["summary columns"]
    for recorded, row in zip(RESULTS["fill"], rows, strict=True):
        numbers = {name: float(row[name]) for name, value in recorded.items() if isinstance(value, float)}
        assert changed(recorded, row | numbers) == {}
    assert {path.name for path in tmp_path.iterdir()} == {"10+00.xlsx", "12+50.xlsx", "summary.csv", "summary.xlsx"}
