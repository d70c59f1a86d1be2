"""Stops pip on a Python that lacks wheels of our libraries, before it fails to compile one. See pyproject.toml."""

import runpy
from pathlib import Path

if problem := runpy.run_path(str(Path(__file__).parent / "xlslope" / "windows.py"))["unfit_python"]():
    raise SystemExit(problem)

from setuptools import setup

setup()
