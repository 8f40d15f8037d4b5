"""The command line of `kinmix plot` and `python -m kinmix.plot`."""
import argparse
import sys
from pathlib import Path

if not __package__:  # As a script it runs without the compiled package around it, as that is not always installed.
    sys.path[0] = str(Path(__file__).resolve().parents[1])
    __package__ = "plot"

from . import _require_matplotlib
from ._formula import split_formulas
from ._table import PlotError, Table


def draw(options: argparse.Namespace) -> None:
    from . import _kinds, _page, _paper, _request, _style
    _style.use_house_style()
    if options.paper:
        _paper.draw_all(options.paper)
        _page.write(options.paper)
        return
    request = _request.Request(split_formulas(options.columns) if options.columns else [], options.x)
    figure = _kinds.draw([Table.read(path) for path in options.files], request)
    output = options.output or options.files[0].with_suffix(".png")
    _style.save(figure, output)
    print(output)


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="kinmix plot",
        description="Draw the output of any command of kinmix. Several files of one kind are overlaid; of several "
                    "spectra, the later ones are divided by the first.",
        epilog="example: kinmix plot exact.csv navier-stokes.csv --x mu_B --columns T,P_L/P_T --output both.png")
    parser.add_argument("files", nargs="*", type=Path, metavar="CSV")
    parser.add_argument("--columns", help="what to draw, as columns or formulas such as T,mu_B,P_L/P_T")
    parser.add_argument("--x", metavar="FORMULA", help="the horizontal axis, such as mu_B or tau*T/hbarc")
    parser.add_argument("--output", type=Path, help="a .png, .pdf or .svg file [the first CSV's name, as .png]")
    parser.add_argument("--paper", type=Path, metavar="FOLDER", help="draw the paper's figures and page in this folder")
    options = parser.parse_args()
    if bool(options.files) == bool(options.paper):
        parser.error("give either CSV files or --paper")
    if options.paper and options.x:
        parser.error("--x is for CSV files, and not for --paper")
    try:
        _require_matplotlib()
    except ImportError as error:
        print(error, file=sys.stderr)
        return 1
    try:
        draw(options)
    except (PlotError, OSError) as error:
        print(f"plot: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
