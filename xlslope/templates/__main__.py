"""`python -m xlslope.templates FOLDER [NAME]...` rebuilds the workbooks of a checkout."""

import argparse
from pathlib import Path

from xlslope.safe_write import write_whole
from xlslope.templates import TEMPLATES, build

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Write the templates into a folder, over any that are there.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these templates")
    options = parser.parse_args()
    for name in options.names or TEMPLATES:
        write_whole(path := options.folder / f"{name}.xlsx", build(name), overwrite=True)
        print(f"Wrote {path}")
