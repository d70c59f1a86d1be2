"""Writes the parts of the manual that come from the code and the test data: python tests/manual.py"""

import re
from functools import cache
from pathlib import Path
from statistics import median

from published import CASES, answers, differs, our_answer, surface

from xlslope.hosts.headless import evaluate
from xlslope.udfs import FUNCTIONS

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


@cache
def _compared():
    return [(*row, our_answer(*row[:2])) for row in answers()]


def _kind(case, method):
    where = surface(case, method)
    return f"{where} search" if isinstance(where, str) else "given circle" if "circle" in case else "given polyline"


def _percent(found, published):
    return f"{round(100 * (found / published - 1), 1) + 0:+.1f}%"


def verification():
    lines = ["| Surface | Cases | Answers | Within the agreement | Median difference |", "|---|---|---|---|---|"]
    for kind in sorted({_kind(*row[:2]) for row in _compared()}):
        rows = [row for row in _compared() if _kind(*row[:2]) == kind]
        gaps = [abs(found / published - 1) for _, _, published, _, found in rows]
        within, cases = sum(gap <= row[3] for gap, row in zip(gaps, rows, strict=True)), {row[0]["id"] for row in rows}
        lines.append(f"| {kind} | {len(cases)} | {len(rows)} | {within} | {median(gaps):.1%} |")
    lines += ["", "| Outside it | Method | Published | xlslope | Why |", "|---|---|---|---|---|"]
    for case, method, published, agreement, found in _compared():
        if abs(found / published - 1) > agreement:
            why = case["differs"]["why"] if differs(case, method) else "see below"
            lines.append(f"| `{case['id']}` | {method} | {published:.3f} | {found:.3f} | {why} |")
    return "\n".join(lines)


def published_slopes():
    lines = ["| Case | Surface | Method | Published | xlslope | Difference |", "|---|---|---|---|---|---|"]
    lines += [
        f"| `{case['id']}` | {_kind(case, method)} | {method} | {published:.3f} | {found:.3f} | "
        f"{_percent(found, published)} |"
        for case, method, published, _, found in _compared()
    ]
    lines += ["", "| Case | Source |", "|---|---|"]
    return "\n".join(lines + [f"| `{name}` | {case['source']} |" for name, case in CASES.items()])


PAGES = {
    DOCS / "reference.md": reference,
    DOCS / "verification.md": verification,
    DOCS / "published-slopes.md": published_slopes,
}


def refreshed(page):
    return GENERATED.sub(lambda _: f"\n{PAGES[page]()}\n\n", page.read_text("utf-8"))


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(refreshed(page), "utf-8", newline="\n")
