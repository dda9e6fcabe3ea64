"""The ways in which people write a table into a file. Each takes the sizes, and each column's cells by name."""

import json


def wrapped(cells, width=5):
    return ",\n    ".join(", ".join(cells[k : k + width]) for k in range(0, len(cells), width))


def by_column(form):
    return lambda sizes, table: "\n".join(form(name, sizes, cells) for name, cells in table.items())


def by_row(head, form, tail=""):
    def write(sizes, table):
        lines = [
            form(n, dict(zip(table, cells, strict=True))) for n, *cells in zip(sizes, *table.values(), strict=True)
        ]
        return "\n".join([head(list(table)), *lines, tail])

    return write


STYLES = {
    "python list": by_column(lambda name, _, cells: f"{name} = [None, None, {wrapped(cells)}]  # n = 2 to 25"),
    "c array": by_column(
        lambda name, _, cells: f"static const float k[] = {{0, 0, {wrapped([f'{c}f' for c in cells], 7)}}};"
    ),
    "r vector": by_column(lambda name, _, cells: f"x <- c(NA, {wrapped(cells, 8)})"),
    "fortran": by_column(
        lambda name, _, cells: (
            f"real :: t(*) = [ {wrapped([f'{c}_dp' for c in cells]).replace(chr(10), ' &' + chr(10))} ]"
        )
    ),
    "map": by_column(
        lambda name, sizes, cells: (
            f"{name} = {{{wrapped([f'{str(n)!r}: {c}' for n, c in zip(sizes, cells, strict=True)])}}}"
        )
    ),
    "switch": by_column(
        lambda name, sizes, cells: (
            "switch (n) {\n" + "".join(f"  case {n}: return {c};\n" for n, c in zip(sizes, cells, strict=True)) + "}"
        )
    ),
    "records": by_row(
        lambda _: "const T = {", lambda n, row: f"  {n}: {{ {', '.join(f'{k}: {v}' for k, v in row.items())} }},", "};"
    ),
    "tuples": by_row(
        lambda _: "rows = listOf(",
        lambda n, row: f"  Row({', '.join(row.values())}), // size {n}{', 1951' * (n % 2)}",
        ")",
    ),
    "sql": by_row(
        lambda names: f"insert into f (n, {', '.join(names)}) values",
        lambda n, row: f"({n}, {', '.join(row.values())}),",
    ),
    "yaml": by_row(
        lambda _: "factors:", lambda n, row: f"  - n: {n}\n" + "\n".join(f"    {k}: {v}" for k, v in row.items())
    ),
    "json": by_row(lambda _: "[", lambda n, row: json.dumps({"n": n} | row, indent=1) + ",", "]"),
    "markdown": by_row(
        lambda names: f"| n | {' | '.join(names)} |\n|--|--|", lambda n, row: f"| {n} | {' | '.join(row.values())} |"
    ),
    "html": by_row(
        lambda _: "<table>",
        lambda n, row: f'<tr><td width="{n}0">{n}</td><td>{"</td><td>".join(row.values())}</td></tr>',
    ),
    "latex": by_row(lambda _: r"\begin{tabular}{rrr}", lambda n, row: f"{n} & {' & '.join(row.values())} \\\\"),
    "csv": by_row(lambda names: f"n,{','.join(names)}", lambda n, row: f"{n},{','.join(row.values())}"),
    "decimal commas": by_row(
        lambda names: f"n;{';'.join(names)}", lambda n, row: f"{n};{';'.join(row.values())}".replace(".", ",")
    ),
    "across": lambda sizes, table: "\n".join("\t".join([k, *v]) for k, v in {"n": map(str, sizes), **table}.items()),
}
