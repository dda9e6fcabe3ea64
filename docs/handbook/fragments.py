"""Compute one table or figure once, and write it in each form that the handbook needs."""

import contextlib
import io
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from spcfactors.cli import main
from spcfactors.commands.request import Request
from spcfactors.formats import plot, writer
from spcfactors.producing.product import Product
from tables.programs import skewness

TEXT_WIDTH_MM = 174


def _write_errata(stem: str, words: Sequence[str]) -> None:
    outputs = [f"--output={stem}.{suffix}" for suffix in ("tex", "html", "csv")]
    with contextlib.redirect_stderr(io.StringIO()):
        try:
            main([*words, "--width", str(TEXT_WIDTH_MM), *outputs], standalone_mode=False)
        except SystemExit as stop:
            if stop.code != 1:  # status 1 means that differences were found, which is the point
                raise


@np.errstate(all="ignore")
def write(kind: str, stem: str, *words: str) -> None:
    if " ".join(words) == skewness.COMMAND:
        for suffix in (".pdf", ".svg"):
            Path(stem + suffix).write_bytes(plot.draw(skewness.table(), None, suffix))
        return
    if kind == "errata":
        _write_errata(stem, words)
        return
    request = Request.of(*words)
    product = Product(request, request.built())
    if kind == "figure":
        for suffix in (".pdf", ".svg"):
            Path(stem + suffix).write_bytes(product.plot(stem + suffix, has_caption=False))
        return
    for name, suffix in (("latex", ".tex"), ("html", ".html"), ("csv", ".csv")):
        page = replace(product.page(name), text_width_mm=TEXT_WIDTH_MM, is_packed=True)
        Path(stem + suffix).write_text(str(writer(name)(product.sheet(name), page)), encoding="utf-8")
