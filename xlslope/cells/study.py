"""A limit state with its variables, correlations and options, read together. It is the key of the result caches."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from xlslope.cells import values
from xlslope.cells.correlations import read_correlations
from xlslope.cells.formula import FormulaProblem
from xlslope.cells.options import Options
from xlslope.cells.slope_block import read_section
from xlslope.cells.values import Rows
from xlslope.cells.variables import read_variables, variable_name
from xlslope.design.slopes.binding import target_of
from xlslope.errors import InputError, located, unknown
from xlslope.reliability.joint import Correlation, Joint
from xlslope.reliability.problem import Problem
from xlslope.reliability.variables import Variable
from xlslope.stability.section import Section

LimitState = Section | str


def read_limit_state(rows: Rows) -> LimitState:
    cells = values.filled(rows)
    if len(cells) > 1:
        return read_section(rows)
    if not isinstance(cells[0], str):
        raise InputError("this is a value. Give a slope block, or a formula as text, such as FORMULATEXT(B12)")
    return cells[0].strip()


@dataclass(frozen=True)
class Study:
    limit_state: LimitState
    variables: tuple[Variable, ...]
    correlations: tuple[Correlation, ...]
    options: Options

    @classmethod
    def read(
        cls, limit_state: LimitState, variables: Rows, correlations: Rows | None, options: Options | None
    ) -> "Study":
        section, options = limit_state if isinstance(limit_state, Section) else None, options or Options()
        if options.given_for_slope and not section:
            raise InputError(f"Options: {options.given_for_slope[0]} applies to a slope block, not to a formula")
        if section:
            with located("Options"):
                options = replace(options, slope=options.slope.on(section))
        random = read_variables(variables, section)
        names = [variable.name for variable in random]
        pairs = read_correlations(correlations or [], names, lambda cell: variable_name(cell, section))
        return cls(limit_state, random, pairs, options)

    def problem(
        self, functions: Mapping[str, Callable[..., Any]], sampled: bool = False, earlier: Problem | None = None
    ) -> Problem:
        if isinstance(self.limit_state, str):
            joint = Joint(self.variables, self.correlations, between_normals=self.options.slope.between_normals)
            return FormulaProblem(self.limit_state, joint, functions)
        from xlslope.design.limit_state import slope_problem

        return slope_problem(self.limit_state, self.variables, self.correlations, self.options.slope, sampled, earlier)

    def variable(self, name: str) -> Variable:
        """A slope's value that is not in the table counts as a constant."""
        section = self.limit_state if isinstance(self.limit_state, Section) else None
        name = variable_name(name, section)
        for variable in self.variables:
            if variable.name.casefold() == name.casefold():
                return variable
        if section:
            if math.isinf(value := target_of(section, name).value):
                raise InputError(f"'{name}' is blank in the slope block. Give it a value to start from")
            return Variable(name, "constant", value)
        raise unknown("variable", name, [variable.name for variable in self.variables])

    def with_variable(self, changed: Variable) -> "Study":
        return replace(self, variables=tuple(({v.name: v for v in self.variables} | {changed.name: changed}).values()))
