"""Circular references, where the workbook allows them.

As in Excel, the cells of a cycle start from their stored values, and are calculated sheet by sheet and row by row,
until none changes by as much as the workbook's limit, or its number of rounds is spent. What only follows from them
is calculated afterwards, once.
"""

from typing import Any

from xlslope.hosts.headless.causes import Fault, Unsupported
from xlslope.hosts.headless.evaluator.grid import Job, Unready
from xlslope.hosts.headless.evaluator.results import shaped, stored_result
from xlslope.hosts.headless.evaluator.schedule import BOUND, DEFERRED, NEW, Pass, passed_on
from xlslope.hosts.headless.functions.declaration import Block
from xlslope.workbook.book import ErrorValue


def _moved(before: Any, after: Any, limit: float) -> bool:
    if type(before) is float and type(after) is float:
        return before != after and abs(after - before) >= limit
    return bool(before != after)


class _Iteration:
    def __init__(self, run: Pass) -> None:
        self.run, self.members = run, list[Job]()
        self.sheets = {sheet.name: order for order, sheet in enumerate(run.setting.book.sheets.values())}
        for job in run.in_cycles:
            self._admit(job)

    def _admit(self, job: Job) -> None:
        if job.state != DEFERRED:
            return
        stored = stored_result(
            job.task._replace(area=job.claim), self.run.setting.book.sheet(job.task.place.sheet).stored
        )
        # A stored error would go round for ever, though the inputs that caused it have been put right.
        rows = [[None if type(value) is ErrorValue else value for value in row] for row in stored.rows]
        self.run.withdraw(job)
        self.run.publish(job, shaped(self.run.grid, job, Block(rows, len(rows), len(rows[0]), False)))
        self.members.append(job)

    def _step(self, job: Job, limit: float) -> bool:
        """Calculates one cell from the others' present values, and says whether it moved."""
        run, before = self.run, job.rows
        try:
            while (found := self._value(job)) is None:
                pass
        except Unsupported as problem:
            run.withdraw(job)
            run.bind(job, Fault(problem.cell_error, str(problem)))
        except Unready as unready:
            run.withdraw(job)
            run.bind(job, *passed_on(unready.jobs[0]))
        else:
            run.publish(job, found)
        if (len(before), len(before[0])) != (len(job.rows), len(job.rows[0])) or job.state == BOUND:
            return True
        pairs = (pair for rows in zip(before, job.rows, strict=True) for pair in zip(*rows, strict=True))
        return any(_moved(old, new, limit) for old, new in pairs)

    def _value(self, job: Job) -> Any:
        """None where the formula has read cells that now join the iteration."""
        try:
            found = self.run.evaluated(job)
            self.run.withdraw(job)
            return shaped(self.run.grid, job, found)
        except Unready as unready:
            if not self._admitted(unready):
                raise
            return None

    def _admitted(self, unready: Unready) -> bool:
        """Whether any of the cells that a formula lacked now has a value."""
        waiting = [job for job in unready.jobs if job.state == DEFERRED]
        for job in waiting:
            self._admit(job)
        return bool(waiting)

    def _gather(self) -> None:
        """Admits every waiting cell that the cycles read, so that the first round is in order too."""
        for job in self.members:
            while True:
                try:
                    self.run.evaluated(job)
                except Unready as unready:
                    if self._admitted(unready):
                        continue
                except Unsupported:
                    pass
                break

    def settle(self, rounds: int, limit: float) -> None:
        self._gather()
        for _ in range(max(rounds, 1)):
            ordered = sorted(self.members, key=lambda job: (self.sheets[job.task.place.sheet], job.task.place))
            moving = [job for job in ordered if job.state != BOUND and self._step(job, limit)]
            moving += self.members[len(ordered) :]
            if not moving:
                break
        # A failure reaches every reader, even if the rounds are spent.
        while any(job.state == BOUND for job in moving):
            moving = [job for job in self.members if job.state != BOUND and self._step(job, limit)]
        self.run.iterated.update(job.task.place for job in self.members)
        if moving:
            self.run.unsettled.update(job.task.place for job in moving)
            self.run.warnings.append(
                f"the circular reference at {moving[0].task.place} has not converged: it still changes by "
                f"{limit:g} or more after {rounds} iteration{'s' * (rounds != 1)}"
            )


def iterate(run: Pass, roots: list[Job]) -> None:
    """Settles the cycles that the pass has met, then what waited for them, which may hold more cycles."""
    while run.in_cycles and run.setting.book.iteration:
        _Iteration(run).settle(*run.setting.book.iteration)
        run.in_cycles = []
        for job in run.jobs.values():
            if job.state == DEFERRED:
                job.state = NEW
        run.demand(roots)
