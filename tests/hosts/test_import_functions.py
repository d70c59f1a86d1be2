"""xlwings' own Import Functions, run on xlslope.udfs."""

import re
import subprocess
import sys
from dataclasses import replace

import pytest

from xlslope.udfs import FUNCTIONS
from xlslope.udfs.registration import vba_names


@pytest.fixture(scope="module")
def imported(xlwings):
    return xlwings.import_functions("xlslope.udfs")


def test_it_writes_one_wrapper_for_each_function_and_no_other(imported):
    code, _ = imported
    signatures = dict(re.findall(r"(?m)^Function (\w+)\((.*)\)$", code))
    assert signatures.keys() == FUNCTIONS.keys()
    for name, function in FUNCTIONS.items():
        pairs = zip(function.arguments, vba_names(function), strict=True)
        assert signatures[name] == ", ".join("Optional " * argument.optional + word for argument, word in pairs)


def test_the_wizard_gets_each_function_s_help_whole(imported):
    _, options = imported
    for name, function in FUNCTIONS.items():
        assert (options[name]["Description"], options[name]["Category"]) == (function.summary, "xlslope")
        for argument, shown in zip(function.arguments, options[name]["ArgumentDescriptions"] or [], strict=True):
            assert shown.endswith(argument.help)


def test_no_wrapper_leaves_0_in_its_cell_while_the_toolbar_is_disabled(imported):
    assert "CommandBars" not in imported[0]


def test_names_that_vba_would_refuse_are_changed():
    function = FUNCTIONS["JANBU_FS"]
    words = ["base", "Type", "t", "T", "janbu_fs", "height"]
    arguments = tuple(replace(function.arguments[0], name=word) for word in words)
    assert vba_names(replace(function, arguments=arguments)) == ["base_", "Type_", "t", "T_", "janbu_fs_", "height"]


def test_other_hosts_do_not_pay_for_xlwings():
    script = "import sys, xlslope.udfs; print('xlwings' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
