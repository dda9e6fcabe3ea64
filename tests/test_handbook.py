import json
import re
import shutil
import subprocess
from html import unescape

import numpy as np
import pytest

import spcfactors
from docs.handbook.assemble import assemble
from tests.support import PRINTED, ROOT, invoke, output

FORMULAS = (ROOT / "docs" / "formulas.md").read_text(encoding="utf-8")
BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
# What a reader would notice, measured once the page is laid out in a frame of a phone's width and a desk's.
PROBE = """<!DOCTYPE html><iframe src="handbook.html" width="380"></iframe>
<iframe src="handbook.html" width="1200"></iframe><pre id="seen"></pre><script>
onload = () => seen.textContent = JSON.stringify([frames[0], frames[1]].map(({document, performance}) => ({
  sideways: document.documentElement.scrollWidth > document.documentElement.clientWidth,
  links: document.querySelectorAll("nav a").length,
  dead: [...document.links].filter(link => !document.getElementById(link.hash.slice(1))).length,
  drawn: [...document.images].map(image => image.naturalWidth > 0),
  fetched: performance.getEntriesByType("resource").length + document.scripts.length,
  text: document.body.innerText,
})));
</script>"""


def test_the_worked_example():
    rows = re.findall(r"^\| \d \| (.*) \| (.*) \| (.*) \|$", FORMULAS, re.MULTILINE)
    readings = np.array([row[0].split(",") for row in rows], dtype=float)
    means, ranges = readings.mean(axis=1), np.ptp(readings, axis=1)
    assert [row[1:] for row in rows] == [(f"{x:.2f}", f"{r:.1f}") for x, r in zip(means, ranges, strict=True)]
    a2, d3, d4, d2 = (spcfactors.factor(name, readings.shape[1]) for name in ("A2", "D3", "D4", "d2"))
    centre, spread = means.mean(), ranges.mean()
    for statement in (
        f"= {centre:.2f}$ and $\\bar{{R}} = {spread:.2f}$",
        f"$A_2 = {a2:.3f}$, $D_3 = {d3:g}$, $D_4 = {d4:.3f}$ and $d_2 = {d2:.3f}$",
        f"{centre:.2f} \\pm {a2:.3f} \\times {spread:.2f}$",
        f"{centre - a2 * spread:.2f} and {centre + a2 * spread:.2f}",
        f"{d4:.3f} \\times {spread:.2f} = {d4 * spread:.2f}$",
        f"{spread:.2f} / {d2:.3f} = {spread / d2:.3f}$",
    ):
        assert statement in FORMULAS
    assert np.abs(means - centre).max() < a2 * spread and ranges.max() < d4 * spread


@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_the_web_page_in_a_browser(tmp_path):
    output("factors -o", tmp_path / "table-classic.html")
    output("oc --shift 0:2:0.5 --plot", tmp_path / "figure-oc.svg")
    invoke("factors --check", PRINTED / "factors.csv", "-o", tmp_path / "errata-factors.html")
    contents = [
        ("prose", "formulas", ROOT / "docs" / "formulas.md"),
        ("part", "CHARTS", "Charts"),
        ("figure", "oc", "Curves", "oc --shift 0:2:0.5"),
        ("table", "table-classic"),
        ("prose", "errata", ROOT / "tables" / "templates" / "errata.md"),
        ("table", "errata-factors"),
    ]
    (tmp_path / "contents.tsv").write_text("".join("\t".join(map(str, line)) + "\n" for line in contents))
    assemble(tmp_path)
    (tmp_path / "probe.html").write_text(PROBE)
    flags = "--headless --no-sandbox --disable-gpu --disable-background-networking --allow-file-access-from-files"
    command = [BROWSER, *flags.split(), f"--user-data-dir={tmp_path}/b", "--dump-dom", f"file://{tmp_path}/probe.html"]
    page = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout
    phone, desk = json.loads(unescape(re.search('<pre id="seen">(.*?)</pre>', page, re.DOTALL)[1]))
    for seen in (phone, desk):
        text = seen.pop("text")
        assert seen == {"sideways": False, "links": 6, "dead": 0, "drawn": [True], "fetched": 0}
        assert "3.267" in text and "31 of 384" in text and "\nspcfactors factors\n" in text
        assert "\\" not in text and "$" not in text
