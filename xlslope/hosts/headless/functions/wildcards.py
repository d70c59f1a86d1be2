"""Excel's patterns: * for any text, ? for one character, and ~ before any character for itself."""

import re
from functools import lru_cache


def has_wildcards(text: str) -> bool:
    return "*" in text or "?" in text or "~" in text


@lru_cache(maxsize=1024)
def pattern(text: str, whole: bool = True) -> re.Pattern[str]:
    runs = [""]
    for piece in re.findall(r"~.|[^~]", text, re.DOTALL):
        if piece == "*":
            runs.append("")
        else:
            runs[-1] += "." if piece == "?" else re.escape(piece[-1])
    runs[-1] += r"\Z" * whole
    # Each run takes its first place for good, so that many stars cost no more than one.
    return re.compile(runs[0] + "".join(f"(?>.*?{run})" for run in runs[1:]), re.IGNORECASE | re.DOTALL)
