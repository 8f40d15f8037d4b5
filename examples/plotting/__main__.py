"""The command line of examples/plot."""
import argparse
import sys
from pathlib import Path

from . import kinds, page, paper, style
from .table import PlotError, Table


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="examples/plot",
        description="Draw the output of any command of kinmix. Several files of one kind are overlaid; of several "
                    "spectra, the later ones are divided by the first.",
        epilog="example: examples/plot exact.csv navier-stokes.csv --columns T,P_L/P_T --output both.png")
    parser.add_argument("files", nargs="*", type=Path, metavar="CSV")
    parser.add_argument("--columns", help="what to draw, such as T,mu_B,P_L/P_T")
    parser.add_argument("--output", type=Path, help="a .png, .pdf or .svg file [the first CSV's name, as .png]")
    parser.add_argument("--paper", type=Path, metavar="FOLDER", help="draw the paper's figures and page in this folder")
    options = parser.parse_args()
    if bool(options.files) == bool(options.paper):
        parser.error("give either CSV files or --paper")
    try:
        if options.paper:
            paper.draw_all(options.paper)
            page.write(options.paper)
        else:
            columns = options.columns.split(",") if options.columns else []
            figure = kinds.draw([Table.read(path) for path in options.files], columns)
            output = options.output or options.files[0].with_suffix(".png")
            style.save(figure, output)
            print(output)
    except (PlotError, OSError) as error:
        print(f"plot: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
