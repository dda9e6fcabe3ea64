"""One table written as each kind of file that is read."""

import csv
import io
import json

import openpyxl


def _delimited(delimiter):
    def write(titles, rows):
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows([*titles, *rows])
        return text.getvalue().replace('""\n', "\n").encode()

    return write


def _padded(titles, rows):
    """Columns that line up, separated by spaces alone."""
    lines = [" ".join(title) for title in titles] + ["".join(f"{cell:>13}" for cell in row) for row in rows]
    return "\n".join(lines).encode()


def _bars(titles, rows):
    return "\n".join([*map(" ".join, titles), *(f"| {' | '.join(row)} |" for row in rows)]).encode()


def _markdown(titles, rows):
    lines = [f"| {' | '.join(row)} |" for row in rows]
    lines.insert(1, "|---" * max(map(len, rows)) + "|")
    return "\n".join([*(" ".join(title) + "\n" for title in titles), *lines]).encode()


def _html(titles, rows):
    cells = ("".join(f"<td>{cell}</td>" for cell in row) for row in [*titles, *rows])
    return ("<table>\n" + "".join(f"<tr>{row}</tr>\n" for row in cells) + "</table>").encode()


def _latex(titles, rows):
    lines = (" & ".join(row).replace("#", r"\#").replace("%", r"\%") + " \\\\\n" for row in [*titles, *rows])
    return f"\\begin{{tabular}}{{{'r' * max(map(len, rows))}}}\n{''.join(lines)}\\end{{tabular}}\n".encode()


def _typed(cell):
    try:
        return json.loads(cell)
    except ValueError:
        return cell or None


def _json(titles, rows):
    return json.dumps([list(map(_typed, row)) for row in [*titles, *rows]], indent=1).encode()


def _workbook(titles, rows):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in [*titles, *rows]:
        book.active.append(list(map(_typed, row)))
    book.save(saved)
    return saved.getvalue()


# Each takes the title lines and the rows, as lists of cells, and returns the file's bytes.
KINDS = {
    "a.csv": _delimited(","),
    "semicolons.csv": _delimited(";"),
    "a.tsv": _delimited("\t"),
    "padded.txt": _padded,
    "bars.txt": _bars,
    "a.md": _markdown,
    "a.html": _html,
    "a.tex": _latex,
    "a.json": _json,
    "a.xlsx": _workbook,
}
