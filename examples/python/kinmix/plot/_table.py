"""A CSV file as kinmix writes it."""
from __future__ import annotations

import csv
import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._formula import parsed


class PlotError(ValueError):
    """The input cannot be drawn."""


@dataclass
class Table:
    name: str
    columns: list[str]
    rows: list[dict[str, str]]

    @staticmethod
    def read(path: Path) -> Table:
        try:
            with path.open(encoding="utf-8-sig", newline="") as file:
                reader = csv.DictReader(file, restval="")
                rows = list(reader)
        except (UnicodeError, csv.Error) as error:
            raise PlotError(f"{path} is not a CSV file of kinmix: {error}") from error
        if not rows:
            raise PlotError(f"{path} has no rows")
        return Table(path.stem, list(reader.fieldnames or []), rows)

    @staticmethod
    def of_arrays(name: str, columns: Mapping[str, Any]) -> Table:
        """The arrays broadcast, or else they have one size."""
        import numpy as np
        arrays = [np.asarray(values, float) for values in columns.values()]
        same = len({array.size for array in arrays}) == 1
        flat = [array.ravel().tolist() for array in (arrays if same else np.broadcast_arrays(*arrays))]
        if not flat[0]:
            raise PlotError(f"{name} has no values")
        return Table(name, list(columns), [dict(zip(columns, map(repr, row))) for row in zip(*flat)])

    def _is_ratio(self, column: str) -> bool:
        """Of two columns, whose names need not be those of a formula."""
        return "/" in column and all(part in self.columns for part in column.split("/", 1))

    def has(self, column: str) -> bool:
        try:
            return column in self.columns or self._is_ratio(column) or parsed(column).columns <= set(self.columns)
        except (SyntaxError, ValueError):
            return False

    def _computed(self, text: str) -> list[float]:
        try:
            formula = parsed(text)
            missing = sorted(formula.columns - set(self.columns))
            if not missing:
                values = {name: self.numbers(name) for name in formula.columns}
                return [formula({name: values[name][k] for name in values}) for k in range(len(self.rows))]
            complaint = f"has no column {missing[0]}"
        except (SyntaxError, TypeError) as error:
            complaint = f"has no column {text}, and that is no formula: {error.args[0]}"
        raise PlotError(f"{self.name} {complaint}; it has {', '.join(self.columns)}")

    def numbers(self, column: str) -> list[float]:
        """A column, or a formula of columns such as P_L/P_T. An empty cell is a gap in the curve."""
        if column not in self.columns:
            if not self._is_ratio(column):
                return self._computed(column)
            above, below = (self.numbers(part) for part in column.split("/", 1))
            return [a / b if b else math.nan for a, b in zip(above, below)]
        try:
            return [float(row[column] or math.nan) for row in self.rows]
        except ValueError as error:
            raise PlotError(f"{self.name}, column {column}: {error}") from error

    def split(self, column: str) -> dict[str, Table]:
        """The rows for each value of a column, in the order of the file."""
        groups: dict[str, Table] = {}
        for row in self.rows:
            groups.setdefault(row[column], Table(row[column], self.columns, [])).rows.append(row)
        return groups

    def grid(self, x: str, y: str, z: str) -> tuple[list[float], list[float], list[list[float]]]:
        """The axes and the values of a rectangular map."""
        values = dict(zip(zip(self.numbers(x), self.numbers(y)), self.numbers(z)))
        xs, ys = (sorted({key[k] for key in values}) for k in (0, 1))
        return xs, ys, [[values.get((a, b), math.nan) for a in xs] for b in ys]
