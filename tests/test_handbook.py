import json
import os
import re
import shutil
import subprocess
import sys
from html import unescape

import numpy as np
import pytest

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
async function look(frame) {
  const {document, performance} = frame, all = selector => [...document.querySelectorAll(selector)];
  const shown = selector => all(selector).filter(element => element.checkVisibility());
  const type = (id, value) => Object.assign(document.getElementById(id), {value})
    .dispatchEvent(new Event("input", {bubbles: true}));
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
  const articles = () => shown("article").map(article => article.id), status = () => all("#status")[0].value;
  seen.sizes = Object.fromEntries(["30", "77", "five"].map(n => (type("size", n), [n, [articles(), status()]])));
  type("size", "");
  const wide = all("#table-f [tabindex]")[0], inView = element => {
    const [inner, outer] = [element, wide].map(it => it.getBoundingClientRect());
    return inner.left >= outer.left - 1 && inner.right <= outer.right + 1 && inner.top >= outer.top - 1;
  };
  wide.scrollTo(400, 200);
  seen.pinned = ["caption span", ".corner", "[scope=colgroup] span", "tbody tr:last-child th"]
    .map(selector => wide.querySelector(selector)).map(element => element && inView(element));
  type("search", "I-MR"), type("size", "30");
  seen.caution = status();
  type("size", ""), type("search", "constants");
  seen.linked = all(".tools a[href^='#']").map(link => link.hash.slice(1) === link.closest("article").id);
  if (!seen.controls) return seen;
  const moved = change => new Promise(done => { frame.addEventListener("popstate", done, {once: true}); change(); });
  type("search", "outlier");
  await moved(() => frame.location.hash = "table-classic");
  seen.followed = articles().includes("table-classic");
  await moved(() => frame.history.back());
  seen.back = [articles()];
  await moved(() => frame.history.back());
  seen.back.push(document.getElementById("search").value);
  type("search", "");
  seen.copies = all(".copy").map(button => button.nextElementSibling.tagName);
  frame.print = () => seen.printed = all(".printed").map(article => article.id);
  all("#table-king .print")[0].click();
  return seen;
}
onload = async () =>
  seen.textContent = JSON.stringify([await look(frames[0]), await look(frames[1]), await look(frames[2])]);
</script>"""


# Searches in the words of Minitab, JMP and the textbooks, each with a part of the name of an entry that answers it.
SEARCHES = {
    "sampling plan for an AQL of 1%": "plan-designs", "how to set limits of an I-MR chart": "imr", "p-chart": "oc-p",
    "Xbar-R chart": "xbar-r", "t-table": "t-critical", "A2 n=5": "classic|xbar-r", "K1 three trials": "gauge-k",
    "d2 star": "d2star", "I-MR UCL": "imr", "skewed data": "from-zero|skewed-measure", "Grubbs 12": "grubbs",
    "A₂": "classic|xbar-r", "2.66": "imr", "XmR": "imr", "gauge R&R": "gauge",
    "unbiasing constant c4": "classic", "Xbar-S chart constants": "xbar-s", "gage R&R crossed study": "gauge",
    "tests for special causes": "nelson|runs-rules", "Western Electric rules false alarm rate": "runs-rules|nelson",
    "tabular CUSUM h and k": "cusum", "EWMA weight 0.2": "ewma", "confidence bound for Cpk": "interval-cpk|cpk-sub",
    "how many parts for a capability study": "size-cpk", "95/99 tolerance interval k factor": "tolerance-",
    "zero failure reliability demonstration": "size-failures", "LTPD 5%": "plan-designs",
    "OC curve for n=50 c=1": "plan-curves", "defects per unit chart": "oc-u", "np chart limits": "oc-np",
    "Dixon's Q test at 95%": "dixon", "Hartley's Fmax": "f-max", "test for equal variances": "f-max|cochran",
    "analysis of means decision limits": "anom", "Hotelling T² phase II": "t2-", "chi-square critical value": "chi2",
    "area under the normal curve": "normal-cdf|normal-from", "convert DPMO to sigma level": "sigma-level|ppm",
    "Tukey HSD": "studentized", "pooled standard deviation": "c4-pooled", "prediction interval": "interval-next",
    "control limits for flatness": "from-zero", "short run SPC": "short-run", "median chart": "table-median",
    "subgroups of unequal size": "differ-in-size",
}  # fmt: skip
SEARCHING = """<!DOCTYPE html><meta charset="utf-8"><iframe src="handbook.html" width="1200" height="700"></iframe>
<pre id="seen"></pre><script>
onload = () => {
  const {document} = frames[0], box = document.getElementById("search");
  seen.textContent = JSON.stringify(Object.fromEntries(QUERIES.map(query => {
    Object.assign(box, {value: query}).dispatchEvent(new Event("input", {bubbles: true}));
    return [query, [...document.querySelectorAll("article")].filter(it => it.checkVisibility()).map(it => it.id)];
  })));
};
</script>"""


def browse(folder, *arguments):
    flags = "--headless --disable-gpu --disable-background-networking --allow-file-access-from-files"
    flags += " --virtual-time-budget=20000"
    flags += " --no-sandbox" if hasattr(os, "geteuid") and os.geteuid() == 0 else ""
    command = [BROWSER, *flags.split(), f"--user-data-dir={folder}/b", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180).stdout


def seen_in(folder, probe):
    page = browse(folder, "--dump-dom", f"file://{folder}/{probe}")
    return json.loads(unescape(re.search('<pre id="seen">(.*?)</pre>', page, re.DOTALL)[1]))


@needs(BROWSER, "make")
def test_a_search_of_the_whole_handbook_has_its_answer_among_the_first_three(tmp_path):
    make = ["make", "--silent", "handbook-html", f"VENV={os.path.relpath(sys.prefix, ROOT)}"]
    subprocess.run(make, cwd=ROOT, check=True, env={**os.environ, "MAKEFLAGS": ""})
    shutil.copy(ROOT / "build" / "handbook.html", tmp_path)
    (tmp_path / "probe.html").write_text(SEARCHING.replace("QUERIES", json.dumps(list(SEARCHES))))
    found = seen_in(tmp_path, "probe.html")
    assert {query: its[:4] for query, its in found.items() if not re.search(SEARCHES[query], " ".join(its[:3]))} == {}
    text = (tmp_path / "handbook.html").read_text(encoding="utf-8")
    assert "pip install" in text and "Run it in the repository" in text and '<p>Tables: <a href="#table-' in text


@needs(BROWSER, "pdftotext")
@pytest.mark.parametrize("paper", ["letter", "A4"])
def test_a_panels_label_is_printed_over_its_own_panel(paper, tmp_path):
    fragments.write("table", f"{tmp_path}/table-f", *"percentiles --statistic f --upper -d 2".split())
    (tmp_path / "contents.tsv").write_text("part\tA\tTables\ntable\ttable-f\n")
    assemble(tmp_path)
    page = tmp_path / "handbook.html"
    page.write_text(page.read_text(encoding="utf-8").replace("size: landscape", f"size: {paper} landscape"), "utf-8")
    browse(tmp_path, "--no-pdf-header-footer", f"--print-to-pdf={tmp_path}/f.pdf", f"file://{page}")
    text = subprocess.run(["pdftotext", "-layout", "f.pdf", "-"], cwd=tmp_path, capture_output=True, text=True).stdout
    # F(1, 1) is the first value of each panel.
    for label, first in (("0.05", "161.45"), ("0.01", "4052.18")):
        assert any(re.search(rf"= {label}\b.*{first}", sheet, re.S) for sheet in text.split("\f"))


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
    others = {
        "f": "percentiles --statistic f --upper",
        "imr": "factors -c imr -n 2,30",
        "gauge": "factors -c gauge-k -n 2:5",
        "grubbs": "critical-values --test grubbs -n 3:6",
    }
    for name, command in others.items():
        fragments.write("table", f"{tmp_path}/table-{name}", *command.split())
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
        *(("table", f"table-{name}") for name in others),
        ("prose", "errata", ROOT / "tables" / "templates" / "errata.md"),
        ("table", "errata-factors"),
    ]
    (tmp_path / "contents.tsv").write_text("".join("\t".join(map(str, line)) + "\n" for line in contents))
    assemble(tmp_path)
    (tmp_path / "probe.html").write_text(PROBE)
    phone, desk, plain = seen_in(tmp_path, "probe.html")
    whole = {
        "sideways": False,
        "links": 9 + FORMULAS.count("\n## ") + 1,
        "dead": 0,
        "drawn": [True],
        "fetched": 0,
        "csv": output("factors"),
    }
    for seen in (phone, desk, plain):
        assert {key: seen[key] for key in whole} == whole and seen["headerMoved"] == 0
        assert "3.267" in seen["text"] and "31 of 384" in seen["text"] and "spcfactors factors\n" in seen["text"]
        assert "\\" not in seen["text"] and "$" not in seen["text"]
    for seen in (phone, desk):
        assert (seen["rows"], seen["column"]) == (["5"], ["0.2815", "0.2873"])
        assert seen["sizes"]["30"][0] == ["table-imr"] and "No table here has n = 77" in seen["sizes"]["77"][1]
        assert "whole number" in seen["sizes"]["five"][1] and seen["pinned"] == [True] * 4
        assert seen["linked"] == [True] * 8 and seen["followed"] and seen["back"] == [["table-grubbs"], "constants"]
        assert seen["printed"] == ["table-king"]
        assert (seen["controls"], seen["navigationMoved"]) == (2, 0)
        assert "at n = 2, however many" in seen["caution"] and seen["copies"] == ["CODE"] * 8
    assert (plain["controls"], len(plain["rows"])) == (0, 24)
