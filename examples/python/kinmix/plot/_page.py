"""The page that shows the paper's tables and figures."""
from __future__ import annotations

import html
from pathlib import Path

from ._table import Table

SHAPES = ["oblate quarks and gluons (ξ = 1 and 10)", "prolate quarks and oblate gluons (ξ = −0.5 and 10)",
          "prolate quarks and gluons (ξ = −0.5 and −0.25)"]
MODELS = ["classical quarks of 1 MeV", "classical quarks of 300 MeV", "quantum statistics and quarks of 300 MeV"]
CAPTIONS = [
    *(f"Cooling (top) and the drift of μ/T (bottom), relative to the start, for {shape}. "
      "μ/T levels off for light quarks; heavy ones drive it up." for shape in SHAPES),
    "The main case: quantum statistics, 300 MeV, oblate start, 1 baryon/fm³. Both fluids pass through the exact state "
    "at 10 fm, and all curves are divided by the exact initial values.",
    "The shear viscosity that the exact pressures imply in the main case, and η itself along the two fluids.",
    "(a) How quarks and gluons share η in the main case. (b) The ratio of their shares in equilibrium, and the path "
    "that the main case takes across it.",
    "The bulk viscosity that the exact pressure implies in the main case, and ζ itself along the two fluids. "
    "They meet much later than in the shear sector. The scale is logarithmic on both sides of zero.",
    "Massless gluons raise the bulk viscosity through κ₁ and κ₂: ζ₀ leaves them out of these derivatives.",
    *(f"Transverse pressure over energy density (top) and the ratio of the pressures (bottom) for {shape}. "
      "That ratio hardly feels the mass or the statistics." for shape in SHAPES),
    *(f"The three starts with {model}. The ratio of the pressures forgets the start, and joins that of a "
      "Navier-Stokes fluid matched at 5 fm." for model in MODELS),
    "The Navier-Stokes ratio of the pressures. The contours are nearly level and nearly the same for both statistics, "
    "so it depends on little but τ_eq/τ.",
    "The rate of energy loss A₁ against the inverse gradient strength Γ, for quantum statistics, 300 MeV and "
    "0.001 baryons/fm³. Navier-Stokes gives −1 + 1/Γ.",
    "The same for A₂, the bulk pressure in units of ζT/3. Navier-Stokes gives −3ħc/(τT). These curves approach each "
    "other only as they approach that.",
]
STYLE = """body { font: 16px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
table { border-collapse: collapse; margin: 1.5rem 0; width: 100%; } caption { text-align: left; }
td, th { padding: .15rem .6rem; text-align: right; border-bottom: 1px solid #ddd; } td span { color: #555; }
figure { margin: 2.5rem 0; } img { max-width: 100%; }"""


def table_html(number: int, table: Table) -> str:
    first = table.rows[0]
    text = (f"<table><caption><b>Table {number}.</b> {html.escape(first['model'])}, to {first['tau_end']} fm "
            f"(<a href='table{number}.csv'>CSV</a>)</caption>\n<tr><th>theory<th>B₀ [1/fm³]<th>ξ quark<th>ξ gluon"
            "<th>T start<th>T end<th>μ start<th>μ end\n")
    for row in table.rows:
        text += "<tr>" + "".join(f"<td>{html.escape(row[key])}" for key in ("theory", "B0", "xi_quark", "xi_gluon"))
        text += "".join(f"<td>{float(row[key + '_MeV']):.2f} <span>({row[key + '_printed']})</span>"
                        for key in ("T0", "Tf", "mu0", "muf")) + "\n"
    return text + "</table>\n"


def write(folder: Path) -> None:
    text = (f"<!doctype html>\n<html lang='en'><meta charset='utf-8'><title>kinmix: the paper</title>\n"
            f"<style>{STYLE}</style>\n<h1>The paper, reproduced by kinmix</h1>\n"
            "<p>Florkowski, Maksymiuk and Ryblewski, <i>Coupled kinetic equations for quarks and gluons in the "
            "relaxation time approximation</i>. Every run starts at 0.1 fm with Λ = 197.3 MeV and τ_eq = 0.25 fm. "
            "μ is the quark's chemical potential, μ_B/3.\n<h2>Tables</h2>\n"
            "<p>In MeV: our value, and in brackets the printed one.\n")
    for number in range(1, 5):
        text += table_html(number, Table.read(folder / f"table{number}.csv"))
    text += "<h2>Figures</h2>\n"
    for number, caption in enumerate(CAPTIONS, 1):
        name = f"fig{number:02}"
        text += (f"<figure><img src='{name}.png' alt='Figure {number}'><figcaption><b>Figure {number}.</b> "
                 f"{html.escape(caption)} (<a href='{name}.pdf'>PDF</a>, <a href='{name}.csv'>CSV</a>)"
                 "</figcaption></figure>\n")
    (folder / "index.html").write_text(text.replace("τ_eq", "τ<sub>eq</sub>").replace("μ_B", "μ<sub>B</sub>"), "utf-8")
