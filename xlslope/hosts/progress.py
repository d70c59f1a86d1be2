"""The progress bar of the warm-up, which may run in this process or in another."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm

# Told the steps done, the steps in all, and the name of the one that starts.
Progress = Callable[[int, int, str], None]


@contextmanager
def compiling_bar() -> Iterator[Progress]:
    layout = "Compiling {bar} {n}/{total} {elapsed} {desc}"
    # Plain characters, for a Windows console. The steps are too uneven for an estimate of the time left.
    with tqdm(total=1, bar_format=layout, ascii=True, ncols=79, leave=False, disable=None) as bar:

        def show(done: int, total: int, name: str) -> None:
            bar.n, bar.total = done, total
            bar.set_description_str(f"{name:<24}")

        yield show
