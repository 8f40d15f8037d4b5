"""What the user has asked of a figure, and where it is drawn."""
from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from . import _style as style
from ._table import PlotError


@dataclass
class Request:
    columns: list[str] = field(default_factory=list)
    x: str | None = None
    axes: list[Axes] | None = None  # The user's own.
    new_figure: Callable[..., Any] = Figure

    def chosen(self, usual: list[str]) -> list[str]:
        """The columns that are named, or else as many of the usual ones as there are axes for."""
        return self.columns or usual[:len(self.axes) if self.axes else None]

    def panels(self, count: int, columns: int = 2, height: float = 2.7) -> tuple[Figure, list[Axes]]:
        if self.axes is None:
            return style.panels(count, columns, height, self.new_figure)
        if len(self.axes) != count:
            raise PlotError(f"this figure has {count} panels, and {len(self.axes)} axes are given")
        figure: Any = self.axes[0].figure
        return figure, self.axes

    def legend(self, figure: Figure) -> None:
        """The user's figure keeps its layout."""
        if self.axes is None:
            style.legend_above(figure)
        else:
            self.axes[0].legend()

    def require_usual_x(self, what: str) -> None:
        if self.x is not None:
            raise PlotError(f"{what} cannot be drawn against {self.x}, since it has axes of its own")
