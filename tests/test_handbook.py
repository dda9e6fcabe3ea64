import json
import os
import re
import shutil
import subprocess
from html import unescape

import numpy as np

import spcfactors
from docs.handbook import fragments
from docs.handbook.assemble import assemble
from tests.support import PRINTED, ROOT, invoke, needs, output

FORMULAS = (ROOT / "docs" / "formulas.md").read_text(encoding="utf-8")
BROWSER = "google-chrome" if shutil.which("google-chrome") else "chromium"
# What a reader would notice and do: on a phone, at a desk, and on a phone with no script.
PROBE = """<!DOCTYPE html><meta charset="utf-8"><iframe src="handbook.html" width="380" height="700"></iframe>
<iframe src="handbook.html" width="1200" height="500"></iframe>
<iframe src="handbook.html" width="380" height="700" sandbox="allow-same-origin"></iframe><pre id="seen"></pre><script>
function look(frame) {
  const {document, performance} = frame, all = selector => [...document.querySelectorAll(selector)];
  const shown = selector => all(selector).filter(element => element.checkVisibility());
  const type = (id, value) => Object.assign(document.getElementById(id), {value}).dispatchEvent(new Event("input"));
  const seen = {
    sideways: document.documentElement.scrollWidth > document.documentElement.clientWidth,
    links: all("nav a").length,
    dead: all("a[href^='#']").filter(link => !document.getElementById(link.hash.slice(1))).length,
    drawn: [...document.images].map(image => image.naturalWidth > 0),
    fetched: performance.getEntriesByType("resource").length,
    text: document.body.innerText,
    csv: decodeURIComponent(all("a[download]")[0].href.replace("data:text/csv,", "")),
    controls: shown("input").length,
  };
  const box = all("#table-classic [tabindex]")[0];
  box.scrollTop = 150;
  frame.scrollTo(0, 1500);
  const top = element => Math.round(element.getBoundingClientRect().top);
  seen.headerMoved = top(box) - top(box.querySelector("thead"));
  seen.navigationMoved = top(all("aside")[0]);
  type("size", "5");
  seen.rows = shown("#table-classic tbody th").map(cell => cell.textContent);
  seen.column = shown("#table-king td.chosen").map(cell => cell.textContent);
  type("size", "77");
  seen.absent = shown(".absent").length;
  type("search", "A₂");
  seen.found = shown("article").map(article => article.id);
  return seen;
}
onload = () => seen.textContent = JSON.stringify([frames[0], frames[1], frames[2]].map(look));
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


@needs(BROWSER)
def test_the_web_page_in_a_browser(tmp_path):
    fragments.write("table", f"{tmp_path}/table-classic", "factors")
    fragments.write("table", f"{tmp_path}/table-king", *"oc -m 4 -n 2,5 --theta 1.5".split())
    fragments.write("figure", f"{tmp_path}/figure-oc", *"oc --shift 0:2:0.5".split())
    invoke(
        "factors --check", PRINTED / "factors.csv", *(f"-o{tmp_path}/errata-factors.{end}" for end in ("html", "csv"))
    )
    contents = [
        ("prose", "formulas", ROOT / "docs" / "formulas.md"),
        ("part", "CHARTS", "Charts"),
        ("figure", "oc", "Curves", "oc --shift 0:2:0.5"),
        ("table", "table-classic"),
        ("table", "table-king"),
        ("prose", "errata", ROOT / "tables" / "templates" / "errata.md"),
        ("table", "errata-factors"),
    ]
    (tmp_path / "contents.tsv").write_text("".join("\t".join(map(str, line)) + "\n" for line in contents))
    assemble(tmp_path)
    (tmp_path / "probe.html").write_text(PROBE)
    flags = "--headless --disable-gpu --disable-background-networking --allow-file-access-from-files"
    flags += " --no-sandbox" if hasattr(os, "geteuid") and os.geteuid() == 0 else ""
    command = [BROWSER, *flags.split(), f"--user-data-dir={tmp_path}/b", "--dump-dom", f"file://{tmp_path}/probe.html"]
    page = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout
    phone, desk, plain = json.loads(unescape(re.search('<pre id="seen">(.*?)</pre>', page, re.DOTALL)[1]))
    whole = {"sideways": False, "links": 6, "dead": 0, "drawn": [True], "fetched": 0, "csv": output("factors")}
    for seen in (phone, desk, plain):
        assert {key: seen[key] for key in whole} == whole and seen["headerMoved"] == 0
        assert "3.267" in seen["text"] and "31 of 384" in seen["text"] and "spcfactors factors\n" in seen["text"]
        assert "\\" not in seen["text"] and "$" not in seen["text"]
    for seen in (phone, desk):
        assert (seen["rows"], seen["column"], seen["absent"]) == (["5"], ["0.2815", "0.2873"], 3)
        assert (seen["controls"], seen["navigationMoved"]) == (2, 0)
        assert "table-classic" in seen["found"] and "table-king" not in seen["found"]
    assert (plain["controls"], len(plain["rows"])) == (0, 24)
