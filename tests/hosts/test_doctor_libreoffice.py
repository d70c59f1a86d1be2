"""doctor's check of the Calc extension, in a real LibreOffice."""

import sys

import pytest
from real_libreoffice import private_environment, skip_where_absent

from xlslope.hosts.libreoffice import doctor, installation
from xlslope.templates import build


@pytest.mark.skipif(sys.platform == "win32", reason="it starts Python from a shell script")
def test_it_passes_a_working_extension_and_fails_one_whose_python_is_gone(tmp_path, monkeypatch):
    skip_where_absent()
    for name, value in private_environment(tmp_path).items():
        monkeypatch.setenv(name, value)
    template = build("quick_check")
    assert not doctor.has_extension()
    (python := tmp_path / "python").write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o700)
    monkeypatch.setattr(sys, "executable", str(python))
    installation.install()
    assert doctor.has_extension()
    assert [finding.level for finding in doctor.examine(lambda: template)] == ["ok", "ok"]

    python.unlink()
    *_, last = doctor.examine(lambda: template)
    assert last.level == "problem" and "xlslope install --libreoffice" in last.remedy
