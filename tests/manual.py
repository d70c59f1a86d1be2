"""Writes the parts of the manual that come from the code and the test data: python tests/manual.py"""

import re
from pathlib import Path

from published import CASES, answers, block, surface

from xlslope.hosts.headless import evaluate
from xlslope.udfs import FUNCTIONS, SLOPE_FS

DOCS = Path(__file__).parent.parent / "udf_docs"
GROUPS = ("Slopes and walls", "Charts", "Reliability", "LRFD", "Partial factors", "Help")
GENERATED = re.compile(r"(?<=<!-- Written by tests/manual.py from here -->\n).*(?=<!-- to here -->)", re.DOTALL)


def _result(function):
    answer = evaluate(function.example)
    if isinstance(answer, list):
        return f"spills {len(answer[0])} columns"
    return f"gives {answer:.4g}" if isinstance(answer, float) else "gives text"


def _entry(function):
    signature = ", ".join(f"[{a.name}]" if a.optional else a.name for a in function.arguments)
    parts = [f"### {function.name}", f"`{function.name}({signature})`", function.summary]
    if function.arguments:
        rows = [f"| `{a.name}` | {a.reader.help} | {a.reader.unit} |" for a in function.arguments]
        parts.append("\n".join(["| Argument | Meaning | Unit |", "|---|---|---|", *rows]))
    parts += [function.details, f"`{function.example}` {_result(function)}."]
    notes = [
        f"Source: {function.source}." if function.source else "",
        "It works in a limit state." * function.closed_form,
    ]
    return "\n\n".join(filter(None, [*parts, " ".join(notes).strip()]))


def reference():
    grouped = {group: [] for group in GROUPS}
    for function in FUNCTIONS.values():
        grouped[function.group].append(function)
    index = ["| Group | Functions |", "|---|---|"]
    index += [
        f"| {group} | {', '.join(f'[{f.name}](#{f.name.lower()})' for f in found)} |"
        for group, found in grouped.items()
    ]
    sections = ["\n\n".join([f"## {group}", *map(_entry, found)]) for group, found in grouped.items()]
    return "\n\n".join(["\n".join(index), *sections])


def verification():
    lines = ["| Case | Surface | Method | Published | xlslope | Difference |", "|---|---|---|---|---|---|"]
    for case, method, published, agreement in answers():
        where = surface(case)
        found = SLOPE_FS(block(case), method, where)
        kind = f"{where} search" if isinstance(where, str) else "given"
        note = "" if abs(found / published - 1) <= agreement else " (see below)"
        difference = f"{round(100 * (found / published - 1), 1) + 0:+.1f}%{note}"
        lines.append(f"| `{case['id']}` | {kind} | {method} | {published:.3f} | {found:.3f} | {difference} |")
    lines += [
        "",
        "| Case | Source |",
        "|---|---|",
        *(f"| `{name}` | {case['source']} |" for name, case in CASES.items()),
    ]
    return "\n".join(lines)


PAGES = {DOCS / "reference.md": reference, DOCS / "verification.md": verification}


def refreshed(page):
    return GENERATED.sub(lambda _: f"\n{PAGES[page]()}\n\n", page.read_text("utf-8"))


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(refreshed(page), "utf-8", newline="\n")
