import re
import subprocess
import unicodedata

import pytest

from tests.formats.test_writers import NASTY
from tests.support import PRINTED, ROOT, column, invoke, needs, output

pytestmark = needs("pdflatex", tex=["booktabs.sty", "longtable.sty", "array.sty", "geometry.sty"])

AWKWARD = [
    "factors",
    "factors -n 2:130,1000000 -c classic,legacy,moments,median",
    "factors -n 2:3 -c c4,c5,A,B3 -d 40",
    "factors --list",
    "range-cdf -n 2:30 -w 0:30:3 --function sf --significant 8",
    "percentiles -n 2:4 -p 1e-12,0.999999999999 --mean",
    "oc -m 2,3 --bounds --alpha 0.1 --theta 0:1:0.5",
    "order-stats -n 30 --covariance",
    "estimators -n 4:40 --estimator dixon,mean-deviation,winsorized:1",
    "discrete-range --dist uniform:1,6 -n 3,60,400 --exact",
    "discrete-range --dist poisson:2 --summary",
    "normal-cdf -z -3:3:0.01",
    f"factors --check '{PRINTED / 'jkb-13-5.csv'}'",
    f"factors --check '{PRINTED / 'jkb-13-4.csv'}'",
]


def compiles_cleanly(folder, source):
    (folder / "main.tex").write_text(source, encoding="utf-8")
    for _ in range(2):
        run = subprocess.run(
            ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "main"], cwd=folder, capture_output=True
        )
    log = (folder / "main.log").read_text(errors="replace")
    assert run.returncode == 0, log[-1500:]
    assert [
        line
        for line in log.splitlines()
        if line.startswith("Overfull") or "Float too large" in line or "undefined" in line
    ] == []


def paper(body, packages="array,booktabs,longtable", size=10):
    return (
        f"\\documentclass[{size}pt]{{article}}\\usepackage{{{packages}}}\\begin{{document}}\n{body}\n\\end{{document}}"
    )


@pytest.mark.parametrize("command", AWKWARD)
def test_documents_and_fragments_fit_the_page(command, tmp_path):
    compiles_cleanly(tmp_path, invoke(command, "-f", "latex", "--standalone").stdout)
    compiles_cleanly(tmp_path, paper(invoke(command, "-f", "latex").stdout, size=12))


@pytest.mark.parametrize("size", [10, 11, 12])
def test_the_committed_fragments_fit_an_article(size, tmp_path):
    body = "".join(path.read_text() + "\\clearpage\n" for path in sorted((ROOT / "tables").glob("*.tex")))
    compiles_cleanly(tmp_path, paper(body, size=size))


def test_a_fragment_needs_only_the_packages_it_names_and_can_be_cited(tmp_path):
    output("factors --label tab:factors -o", tmp_path / "factors.tex", "--caption", f'{NASTY} "Größe" σ² ≤ Ŷ 管理 ðę`')
    assert "% Needs \\usepackage{booktabs}\n" in (tmp_path / "factors.tex").read_text()
    compiles_cleanly(tmp_path, paper("See Table~\\ref{tab:factors}.\\input{factors}\\listoftables", "booktabs"))


def test_the_classic_page_is_one_panel_under_two_tiers():
    source = output("factors -f latex --standalone")
    assert (source.count("\\toprule"), source.count("\\cmidrule"), source.count("& $1/c_4$")) == (1, 3 + 5, 1)


@needs("pdflatex")
@pytest.mark.parametrize("size", [10, 12])
def test_the_classic_table_fits_an_a4_page_in_one_piece(size, tmp_path):
    source = output("factors --width 160 -f latex")
    assert source.count("\\toprule") == 1
    compiles_cleanly(
        tmp_path, paper(source, size=size).replace("\\begin{document}", "\\textwidth=160mm\\begin{document}")
    )


def page_text(folder):
    text = subprocess.run(["pdftotext", "-layout", "main.pdf", "-"], cwd=folder, capture_output=True, text=True).stdout
    return unicodedata.normalize("NFD", text)


needs_poppler = needs("pdftotext")


@needs_poppler
def test_the_page_shows_the_captions_own_letters(tmp_path):
    result = invoke("factors -n 2 -f latex --standalone --caption", "X̄ and R̄ charts, Timișoara™ σ̂ x̿ σ² ≤ ‰")
    compiles_cleanly(tmp_path, result.stdout)
    text = page_text(tmp_path)
    assert "X̄ and R̄ charts" in text and "σ̂" in text and "U+" not in text and not result.stderr


@needs_poppler
def test_every_character_is_set_or_noted(tmp_path):
    everything = [
        chr(code) for start, end in ((0xA1, 0x250), (0x391, 0x3CA), (0x2010, 0x2190)) for code in range(start, end)
    ]
    results = [
        invoke("factors -n 2 -c A -f latex --caption", " ".join(everything[start : start + 50]))
        for start in range(0, len(everything), 50)
    ]
    compiles_cleanly(tmp_path, paper("\\clearpage".join(result.stdout for result in results)))
    noted = "".join(result.stderr for result in results)
    assert all(code in noted for code in re.findall(r"U\+[0-9A-F]{4}", page_text(tmp_path)))
    assert "no ę (U+0119), so the table shows e" in noted and "no ð (U+00F0)" in noted


@needs_poppler
@pytest.mark.parametrize(
    ("options", "start", "end"),
    [
        ("--width 78 --max-rows 40", r"\documentclass[twocolumn]{article}\usepackage{booktabs}\begin{document}", ""),
        pytest.param(
            "--width 100 --max-rows 10",
            r"\documentclass{beamer}\usepackage{booktabs}\begin{document}\begin{frame}[allowframebreaks]",
            r"\end{frame}",
            marks=needs(tex=["beamer.cls", "pgfcore.sty"]),
        ),
    ],
    ids=["two columns", "beamer"],
)
def test_a_long_table_where_longtable_cannot_go(options, start, end, tmp_path):
    output(f"factors -n 2:100 -c A2,d2,D3,D4 {options} -o", tmp_path / "table.tex")
    compiles_cleanly(tmp_path, start + r"\input{table}" + end + r"\end{document}")
    text = page_text(tmp_path)
    assert all(value in text for value in column("factors -n 2:100 -c d2", "d2"))


@needs_poppler
def test_narrow_panels_stand_side_by_side_and_still_pass_the_check(tmp_path):
    command = "oc -m 2:5 -n 5 --theta 0:3:0.25"
    compiles_cleanly(tmp_path, output(command, "-f", "latex", "--standalone"))
    page = subprocess.run(["pdftotext", "-layout", "main.pdf", "-"], cwd=tmp_path, capture_output=True, text=True)
    assert re.search("m *= *2 +m *= *3", page.stdout)
    assert "104" in invoke("oc --check", tmp_path / "main.tex").output
