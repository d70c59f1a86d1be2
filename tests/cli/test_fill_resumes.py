"""A `fill` that is stopped, and given again."""

import os
import signal
import subprocess
import sys
import time

import pytest
from sample_workbooks import slope_form, workbook
from test_fill_command import Job

from xlslope.hosts.headless.batch import workers

ROWS = "station,height\nA,5\nB,tall\nC,-1\nD,8\nE,9\n"


@pytest.fixture
def calculated(monkeypatch):
    """The files of the rows that are calculated. The first try at E is interrupted."""
    names, fill_row, stops = [], workers.fill_row, [KeyboardInterrupt()]

    def watched(calculator, row):
        if row.file_name == "E.xlsx" and stops:
            names.clear()
            raise stops.pop()
        names.append(row.file_name[0])
        return fill_row(calculator, row)

    monkeypatch.setattr(workers, "fill_row", watched)
    return names


@pytest.fixture
def job(tmp_path, calculated):
    job = Job(tmp_path)
    assert job.fill(ROWS) == 130
    return job


def test_it_goes_on_and_gives_the_summary_of_an_unbroken_run(job, calculated):
    (job.out / ".xlslope-0123456789ab.part").write_bytes(b"PK")
    with (job.out / "summary.progress").open("a") as file:
        file.write('\n{"key": "cut sh')
    assert job.fill(ROWS) == 1
    assert calculated == ["B", "E"]
    resumed = {path.name: path.read_bytes() for path in job.out.iterdir()}
    job.out = job.out.with_name("unbroken")
    job.fill(ROWS)
    unbroken = {path.name: path.read_bytes() for path in job.out.iterdir()}
    assert resumed | {"summary.xlsx": b""} == unbroken | {"summary.xlsx": b""}


@pytest.mark.parametrize(
    ("changed", "again"), [("row", "ABE"), ("file", "ABE"), ("template", "ABCDE"), ("map", "ABCDE")]
)
def test_a_file_from_anything_else_is_not_trusted(job, calculated, capsys, changed, again):
    rows, flags = ROWS.replace("A,5", "A,6") if changed == "row" else ROWS, []
    if changed == "file":
        (job.out / "A.xlsx").write_bytes((job.out / "D.xlsx").read_bytes())
    if changed == "template":
        job.form.write_bytes(slope_form())
    if changed == "map":
        (path := job.form.with_name("map.csv")).write_text("name,cell,role\nfirst,E1,result\n")
        flags = ["--map", str(path)]
    job.fill(rows, *flags)
    assert "A.xlsx already exists" in capsys.readouterr().err
    job.fill(rows, "--force", *flags)
    assert "".join(calculated) == again


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such signals")
def test_real_signals(tmp_path):
    job, count = Job(tmp_path), 100
    job.form.write_bytes(workbook({"A1": 1, "A2": "=2*A1"}, {"load": "$A$1", "twice": "$A$2"}))
    job.rows.write_text(rows := "load\n" + "\n".join(map(str, range(count))))
    command = [sys.executable, "-m", "xlslope", "fill", job.form, job.rows, "-o", job.out, "--jobs", "1"]
    for stop, code in ((signal.SIGTERM, 130), (signal.SIGKILL, -9)):
        before = len(list(job.out.glob("row*")))
        with subprocess.Popen(command) as process:
            while process.poll() is None and len(list(job.out.glob("row*"))) < before + 3:
                time.sleep(0.002)
            process.send_signal(stop)
        assert process.returncode == code
        assert "not run" in job.column("status")
    written = {path: path.stat().st_mtime_ns for path in job.out.glob("row*")}
    assert job.fill(rows) == 0
    assert {path: path.stat().st_mtime_ns for path in written} == written
    assert job.column("twice") == [str(2 * load) for load in range(count)]
    assert len(list(job.out.iterdir())) == count + 2
