import os
from pathlib import Path

import pytest

from tests.support import invoke, output, posix_only, refusal


def test_one_computation_writes_each_format_by_its_extension(tmp_path):
    names = {"csv": "t.csv", "tsv": "t.tsv", "markdown": "t.md", "latex": "t.tex", "json": "t.json", "text": "t.txt"}
    assert output("factors -n 2:3", *(word for name in names.values() for word in ("-o", tmp_path / name))) == ""
    for format_name, name in names.items():
        assert (tmp_path / name).read_bytes() == output("factors -n 2:3 -f", format_name).encode()


@pytest.mark.parametrize(
    ("bad", "says"), [("missing/t.csv", "does not exist"), ("folder.csv", "folder"), ("t.xyz", "--format")]
)
def test_one_bad_destination_stops_them_all(tmp_path, bad, says):
    (tmp_path / "folder.csv").mkdir()
    assert says in refusal("factors", "-o", tmp_path / "good.csv", "-o", tmp_path / bad)
    assert os.listdir(tmp_path) == ["folder.csv"]


def test_a_full_disk_leaves_the_old_files_and_no_others(tmp_path, monkeypatch):
    def fail_on_second(path, data, calls=[]):  # noqa: B006
        path.write_text("part")
        calls.append(path)
        if len(calls) == 2:
            raise OSError(28, "No space left on device")

    (tmp_path / "a.csv").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", fail_on_second)
    assert "No space left" in refusal("factors", "-o", tmp_path / "a.csv", "-o", tmp_path / "b.csv")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.csv", "old")]


@posix_only
def test_a_link_is_followed_and_permissions_are_kept(tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    output("factors -n 2 -c A2 -o", link)
    assert link.is_symlink() and real.read_text() == "n,A2\n2,1.880\n" and real.stat().st_mode & 0o777 == 0o640


def test_the_file_being_read_is_never_the_output(tmp_path):
    table = tmp_path / "mine.csv"
    table.write_text("n,A2\n2,1.880\n")
    assert "being read" in refusal("factors --check", table, "-o", table)
    assert "conflicts" in refusal("factors -f csv -o", tmp_path / "a.md", "-o", tmp_path / "a.tex")


def test_a_failed_rename_puts_the_earlier_files_back(tmp_path, monkeypatch):
    def fail_on_last(path, target, replace=Path.replace):
        if target.name == "c.csv":
            raise OSError(16, "Device or resource busy")
        return replace(path, target)

    for name in ("a.csv", "c.csv"):
        (tmp_path / name).write_text("old")
    monkeypatch.setattr(Path, "replace", fail_on_last)
    assert "busy" in refusal("factors", *(word for name in "abc" for word in ("-o", tmp_path / f"{name}.csv")))
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.csv": "old", "c.csv": "old"}


def test_an_option_given_twice_takes_the_last_and_says_so():
    result = invoke("factors -n 2 -c A2 -f json --format csv")
    assert (result.stdout, result.stderr) == (
        "n,A2\n2,1.880\n",
        "Note: --format was given 2 times; the last one counts.\n",
    )
