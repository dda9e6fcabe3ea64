"""Each language's own toolchain builds our output without a warning, and gives back the values of the CSV."""

import json
import math
import re
import runpy
import shlex
import sqlite3
import subprocess
import sys
from fractions import Fraction

import pytest

from spcfactors.formats import FORMATS
from tests.support import invoke, needs, output, refusal, rows

CAPTION = r"""a */ b /* """ + '"""' + r""" \u000a \é ??/ ' é 𝜎 -- coding: x \\"""[:-1]
# Each with its number of keys.
TABLES = [
    (f"factors -n 2:6,30 -c A2,d2,D2,D3,1/c4 -d 20 --caption {shlex.quote(CAPTION)}", 1),
    ("percentiles --statistic t --df 3,inf,1 -p 0.50,1e-12,0.975", 2),
    ("order-stats -n 2:4 --covariance", 3),
    ("estimators -n 4,5 --estimator range,thickened:2,median", 2),
    ("discrete-range --dist uniform:1,4 -n 2,40 --exact", 2),
    ("ewma --lambda 0.1,0.2 --shift -1,0,0.5", 3),
    ("estimators -n 4,5 --estimator gini,mead:2", 2),
    ("factors -n 2:3 -c d2,d3 --parent t:3 --significant 3", 1),
]
CODE = [name for name, known in FORMATS.items() if known.is_code]


def run(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout + done.stderr
    return done.stdout


def meaning(text):
    """Of a cell of the CSV, or of what a program printed."""
    text = str(text)
    if text.lower() in ("", "nan", "none", "null", "(null)", "na", "undefined"):
        return None
    try:
        return math.inf if text == "1e+308" else float(text)
    except ValueError:
        return text


def near(values):
    """R and SQLite may read a long decimal one bit off."""
    return [pytest.approx(value, 1e-14) if isinstance(value, float) else value for value in values]


def literal(cell, infinity):
    return json.dumps(cell) if isinstance(meaning(cell), str) else cell.replace("inf", infinity)


class Case:
    def __init__(self, number, folder, language):
        command, count = TABLES[number]
        self.label, self.file = f"T{number}", f"T{number}{FORMATS[language].suffixes[0]}"
        labelled = ["--label", self.label] if FORMATS[language].options else []
        output(command, *labelled, "-o", folder / self.file)
        table = rows(command)
        self.names = [name.replace("1/", "inv_") for name in list(table[0])[count:]]
        self.rows = [list(row.values()) for row in table]
        keys = [row[:count] for row in self.rows]
        # Between two rows, beyond the last, and a row that a ragged table lacks.
        others = ["blue"] if isinstance(meaning(keys[0][-1]), str) else ["2.5", "-7"]
        absent = [*([*keys[0][:-1], other] for other in others), [*keys[0][:1], *keys[-1][1:]]]
        absent += [[keys[-1][0], *key[1:]] for key in keys[:3]]
        absent = [key for key in absent if key not in keys]
        self.calls = [(name, key) for key in keys + absent for name in self.names]
        self.expected = [meaning(cell) for row in self.rows for cell in row[count:]]
        self.expected += [None] * len(absent) * len(self.names)

    def written(self, form, infinity):
        return [
            form.format(self.label, name, ", ".join(literal(cell, infinity) for cell in key))
            for name, key in self.calls
        ]


def cases(folder, language):
    return [Case(number, folder, language) for number in range(len(TABLES))]


def assert_prints(made, printed):
    assert list(map(meaning, printed.splitlines())) == [value for case in made for value in case.expected]


def test_python(tmp_path):
    for case in cases(tmp_path, "python"):
        module = runpy.run_path(str(tmp_path / case.file))
        keys = [(name, tuple(map(meaning, key)) if key[1:] else meaning(key[0])) for name, key in case.calls]
        values = [module[name].get(key) for name, key in keys]
        assert list(map(meaning, values)) == case.expected
        assert any(isinstance(value, Fraction) for value in values) == (case.label == "T4")
    run(tmp_path, sys.executable, "-m", "ruff", "check", "--isolated", "--select", "E,F,W,I,B,UP,RUF", ".")
    run(tmp_path, sys.executable, "-m", "ruff", "format", "--isolated", "--check", "-q", ".")
    run(tmp_path, sys.executable, "-m", "mypy", "--strict", ".")


@needs("node")
def test_javascript(tmp_path):
    made, lines = cases(tmp_path, "javascript"), []
    for case in made:
        lines.append(f'import * as {case.label} from "./{case.file}";')
        calls = case.written("{}.{}[{}]", "Infinity")
        lines += [f"console.log(String({call.replace(', ', ']?.[')}));" for call in calls]
    lines.append("if (!Object.isFrozen(T1.value[3])) throw new Error();")
    (tmp_path / "package.json").write_text('{"type": "module"}')
    (tmp_path / "main.js").write_text("\n".join(lines))
    assert_prints(made, run(tmp_path, "node", "main.js"))


@needs("Rscript")
def test_r(tmp_path):
    for case in cases(tmp_path, "r"):
        script = f'options(warn = 2); source("{case.file}"); writeLines(sapply(as.list({case.label}), as.character))'
        printed = list(map(meaning, run(tmp_path, "Rscript", "-e", script).splitlines()))
        assert printed == near([meaning(cell) for cells in zip(*case.rows, strict=True) for cell in cells])


def test_sql(tmp_path):
    database = sqlite3.connect(":memory:")
    for case in cases(tmp_path, "sql"):
        database.executescript((tmp_path / case.file).read_text(encoding="utf-8"))
        stored = [
            meaning(cell) for row in database.execute(f"SELECT * FROM {case.label} ORDER BY rowid") for cell in row
        ]
        assert stored == near([meaning(cell) for row in case.rows for cell in row])
    ((lower, upper),) = database.execute("SELECT d2_lower, D2_upper FROM T0 WHERE n = 5")
    assert (round(lower, 3), round(upper, 3)) == (2.326, 4.918)
    with pytest.raises(sqlite3.IntegrityError):
        database.execute("INSERT INTO T1 SELECT * FROM T1")


@needs("gcc")
def test_c(tmp_path):
    made = cases(tmp_path, "c")
    lines = [f'#include "{case.file}"' for case in made * 2] + [
        "#include <stdio.h>",
        'static void number(double x) { printf("%.17g\\n", x); }',
        'static void text(const char *x) { puts(x ? x : ""); }',
        "#define SHOW(x) _Generic(x, double: number, default: text)(x)",
        "int main(void) {",
    ]
    lines += [line for case in made for line in case.written("SHOW({}_{}({}));", "INFINITY")]
    (tmp_path / "main.c").write_text("\n".join([*lines, "}\n"]))
    run(
        tmp_path,
        "gcc",
        "-std=c11",
        "-Wall",
        "-Wextra",
        "-pedantic",
        "-Wfloat-equal",
        "-Wshadow",
        "main.c",
        "-o",
        "main",
    )
    assert_prints(made, run(tmp_path, "./main"))


@needs("mcs", "mono")
def test_csharp(tmp_path):
    made = cases(tmp_path, "csharp")
    lines = [
        "static class Program {",
        "static void Show(string x) { System.Console.WriteLine(x); }",
        'static void Show(double x) { Show(x.ToString("G17", System.Globalization.CultureInfo.InvariantCulture)); }',
        "static void Main() {",
        *(line for case in made for line in case.written("Show({}.{}({}));", "double.PositiveInfinity")),
    ]
    (tmp_path / "Main.cs").write_text("\n".join([*lines, "}}"]))
    run(tmp_path, "mcs", "-warn:4", "-warnaserror", "Main.cs", *(case.file for case in made))
    assert_prints(made, run(tmp_path, "mono", "Main.exe"))


@needs("javac", "java")
def test_java(tmp_path):
    made = cases(tmp_path, "java")
    lines = [line for case in made for line in case.written("System.out.println({}.{}({}));", "1 / 0.0")]
    (tmp_path / "Main.java").write_text("class Main { public static void main(String[] a) {" + "\n".join(lines) + "}}")
    output("factors -n 2:8001 -c A,c4,d2 -d 9 -o", tmp_path / "largest.java")
    files = ["Main.java", "largest.java", *(case.file for case in made)]
    run(tmp_path, "javac", "-Xlint:all", "-Werror", "-encoding", "ascii", *files)
    assert_prints(made, run(tmp_path, "java", "Main"))
    assert "limit in Java is 8,000" in refusal("factors -n 2:8002 -c A -f java")


@pytest.mark.parametrize("language", CODE)
def test_the_header_makes_the_file_again(language):
    text = output("oc -m 5 --caption", "a */ b /* c ??/", "-f", language)
    assert output(re.search("spcfactors (oc .*)", text)[1]) == text


@pytest.mark.parametrize(
    "command",
    [
        "factors -n 2:50 -d 6",
        "factors -n 2:10,12,15,20,25 -c classic,legacy",
        "factors -n 2:8 -m 1:5,10 -c d2star",
        "factors --alpha 0.0027",
        "percentiles --statistic t --upper -d 3",
        "critical-values --test grubbs",
        "normal-cdf -z -3:3:0.05",
        "tolerance --round up",
    ],
)
def test_our_own_code_passes_the_audit(command, tmp_path):
    output(command, *(f"--output={tmp_path}/a{FORMATS[name].suffixes[0]}" for name in CODE))
    result = invoke("audit", tmp_path)
    assert (result.exit_code, result.stdout) == (0, "")


def test_names_become_identifiers():
    assert "CREATE TABLE x1_a_b (" in output("factors -f sql --label 1:a/b")
    assert "CREATE TABLE Order_ (" in output("factors -f sql --label Order")
    assert "class RangeCdf" in output("range-cdf -n 2 -f csharp")
    assert "cannot be named A2" in refusal("factors -f csharp --label A2")


def test_what_a_program_cannot_hold_is_refused():
    assert "cannot tell" in refusal("percentiles -n 2 -p 0.99999999999999999999 -f python")
    assert "1e-307" in refusal("range-cdf -n 2 -w 60 --function sf --significant 3 -f java")
    assert "report" in refusal("factors --check - -f python")


@needs("tsc", "node")
def test_typescript(tmp_path):
    made, lines = cases(tmp_path, "typescript"), []
    for case in made:
        lines.append(f'import * as {case.label} from "./{case.label}";')
        calls = case.written("{}.{}[{}]", "Infinity")
        lines += [f"console.log(String({call.replace(', ', ']?.[')}));" for call in calls]
    lines.append("export const lookUp = (n: number): number => T0.A2[n];")
    (tmp_path / "main.ts").write_text("\n".join(lines))
    run(tmp_path, "tsc", "--strict", "--noUnusedLocals", "--target", "es2020", "--module", "commonjs", "main.ts")
    assert_prints(made, run(tmp_path, "node", "main.js"))


@needs("javac", "java", "mcs", "mono")
def test_a_class_in_a_namespace_is_called_from_another(tmp_path):
    output("factors -c A2 --namespace org.acme.spc -o", tmp_path / "Limits.java", "-o", tmp_path / "a.cs")
    body = "class Main { public static void main(String[] a) { System.out.println(Limits.A2(5)); } }"
    (tmp_path / "Main.java").write_text(f"package app; import org.acme.spc.Limits; {body}")
    run(tmp_path, "javac", "-Xlint:all", "-Xdoclint:all/public", "-Werror", "-d", ".", "Main.java", "Limits.java")
    body = "static class P { static void Main() { System.Console.WriteLine(Factors.A2(5) == 0.577); } }"
    (tmp_path / "Main.cs").write_text(f"using org.acme.spc; namespace App {{ {body} }}")
    run(tmp_path, "mcs", "-warn:4", "-warnaserror", "-target:library", "-doc:a.xml", "a.cs")
    run(tmp_path, "mcs", "-r:a.dll", "Main.cs")
    assert (run(tmp_path, "java", "app.Main"), run(tmp_path, "mono", "Main.exe")) == ("0.577\n", "True\n")
    text = (tmp_path / "Limits.java").read_text()
    assert output(re.search("spcfactors (factors .*)", text)[1]) == text


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("--namespace a.int -f java", "reserved word"),
        ("--namespace a..b -f csharp", "joined by dots"),
        ("--namespace a -f python", "unless the output is"),
        ("--namespace a -o my-table.java", "cannot name a Java class"),
        ("--namespace a --label B -o A.java", "named for its file"),
    ],
)
def test_a_namespace_that_would_not_compile_is_refused(options, says):
    assert says in refusal(f"factors {options}")


@pytest.mark.parametrize("namespace", ["_", "a._", "java", "java.lang", "java.spc"])
def test_a_package_that_java_cannot_use_is_refused(namespace):
    assert "--namespace" in refusal(f"factors -f java --namespace {namespace}")
