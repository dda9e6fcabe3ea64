import shutil
import subprocess

import pytest

from tests.formats.test_writers import NASTY
from tests.support import PRINTED, ROOT, invoke, output

pytestmark = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")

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


def test_the_classic_page_is_one_panel_under_three_spanners():
    source = output("factors -f latex --standalone")
    assert (source.count("\\toprule"), source.count("\\cmidrule"), source.count("$1/c_4$")) == (1, 3, 1)
