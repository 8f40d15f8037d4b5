"""A CSV file as kinmix writes it."""
from __future__ import annotations

import csv
import math
from dataclasses import dataclass
from pathlib import Path


class PlotError(Exception):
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

    def has(self, column: str) -> bool:
        return column in self.columns or all(part in self.columns for part in column.split("/", 1))

    def numbers(self, column: str) -> list[float]:
        """A column, or the ratio of two such as P_L/P_T. An empty cell is a gap in the curve."""
        if not self.has(column):
            raise PlotError(f"{self.name} has no column {column}; it has {', '.join(self.columns)}")
        if column not in self.columns:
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
