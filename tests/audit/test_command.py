import os
import subprocess
from contextlib import suppress

import openpyxl
import pytest

from spcfactors.audit import session
from spcfactors.audit.auditing import Standard
from spcfactors.audit.reporting.of_audit import for_a_person
from spcfactors.writing.destinations import _attributes
from tests.support import invoke, needs, parse, posix_only, refusal

BAD = "d2 = [1.128, 1.693, 2.095, 2.326, 2.534]"
GOOD = BAD.replace("2.095", "2.059")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "tree").mkdir()
    monkeypatch.chdir(tmp_path / "tree")
    return tmp_path / "tree"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def test_a_finding_is_one_line_and_the_summary_counts_kinds(folder):
    write(folder, {"a.py": f"x = 1\n{BAD.replace('2.534', '2.535')[:-1]}, 2.704]\n"})
    result = invoke("audit .")
    assert result.exit_code == 1
    assert result.stdout.splitlines()[0] == "a.py:2:21: d2 at n=4 is 2.095, should be 2.059 (plainly wrong)"
    assert result.stderr == "Found in a.py: d2.\n6 constants in 1 of 1 file: 1 error, 1 minor.\n"
    assert len(parse(invoke("audit --within 1 -f csv").stdout)) == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "shift_jis"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_fix_changes_no_other_byte(folder, encoding, end):
    path, title = folder / "a.txt", "# 管理図" if encoding == "shift_jis" else "# Größe"
    path.write_bytes(f"{title}{end}{BAD}{end}\t".encode(encoding))
    path.chmod(0o751)
    mode = path.stat().st_mode
    assert invoke("audit").stdout.startswith("a.txt:2:21:")
    for _ in range(2):
        assert invoke("audit --fix").exit_code == 0
        assert path.read_bytes() == f"{title}{end}{GOOD}{end}\t".encode(encoding)
    assert path.stat().st_mode == mode and os.listdir(folder) == ["a.txt"]


@needs("git")
def test_the_diff_applies_and_changes_nothing_itself(folder):
    files = {"my src/a.py": f"{BAD}\n" + "x\n" * 20 + BAD, "b.py": f"a\r\n{BAD}\r\n"}
    write(folder, files)
    result = invoke("audit --diff")
    assert result.exit_code == 1 and (folder / "my src/a.py").read_text() == files["my src/a.py"]
    subprocess.run(["git", "apply", "--whitespace=nowarn"], input=result.stdout_bytes, check=True)
    assert all((folder / name).read_bytes() == text.replace(BAD, GOOD).encode() for name, text in files.items())


@posix_only
def test_a_tree(folder):
    ignored = ["build/a.py", "x.log", "src/gen.py", ".git/a.py", "vendor/a.py", "private.py"]
    read = ["keep.log", "src/a.py", "gen.py"]
    write(folder, dict.fromkeys([*ignored, *read, "../outside.py"], BAD))
    write(
        folder,
        {".gitignore": "build/\n*.log\n!keep.log\n", "src/.gitignore": "/gen.py", ".git/info/exclude": "private.py"},
    )
    (folder / "image.png").write_bytes(b"\x89PNG\0\0" + BAD.encode())
    (folder / "link.py").symlink_to(folder.parent / "outside.py")
    (folder / "up").symlink_to(folder.parent)
    (folder / "broken.xlsx").write_bytes(b"PK\x03\x04")
    os.mkfifo(folder / "pipe")
    result = invoke("audit . --exclude vendor -f csv")
    assert sorted(row["file"] for row in parse(result.stdout)) == sorted(read)
    assert (
        "Skipped 1 binary file, 2 links, 1 special file." in result.stderr
        and "Could not read broken.xlsx" in result.stderr
    )
    assert [row["file"] for row in parse(invoke("audit src x.log build -f csv").stdout)] == [
        "src/a.py",
        "x.log",
        "build/a.py",
    ]


def test_an_oversize_file_is_counted(folder, monkeypatch):
    monkeypatch.setattr("spcfactors.audit.files.MAX_BYTES", 10)
    write(folder, {"a.py": BAD})
    result = invoke("audit")
    assert result.exit_code == 0 and "1 oversize file" in result.stderr


def test_a_workbook_is_reported_and_left(folder):
    book = openpyxl.Workbook()
    for row in (["n", "A2"], [], [2, 1.88], [3, 1.023], [4, 0.792], [5, 0.577], [6, 0.483]):
        book.active.append(row)
    book.save(folder / "t.xlsx")
    before = (folder / "t.xlsx").read_bytes()
    result = invoke("audit --fix")
    assert result.stdout == "t.xlsx:5:2: A2 at n=4 on sheet 'Sheet' is 0.792, should be 0.729 (plainly wrong)\n"
    assert result.exit_code == 1 and (folder / "t.xlsx").read_bytes() == before


def test_bad_usage(folder):
    write(folder, {"constants.py": BAD})
    assert "no such file" in refusal("audit missing")
    assert "standard input" in refusal("audit --fix -")
    assert "spcfactors audit" in refusal("factors --check constants.py")


@needs("git")
def test_the_patch_leaves_out_what_it_cannot_carry(folder):
    write(folder, dict.fromkeys(["real.py", 'odd\t"name\\.py', "../above.py"], BAD))
    (folder / "wide.py").write_bytes(BAD.encode("utf-16"))
    (folder / "link.py").symlink_to("real.py")
    subprocess.run(["git", "init", "-q", ".."], check=True)
    result = invoke("audit --diff link.py ..")
    subprocess.run(["git", "apply"], input=result.stdout_bytes, check=True)
    assert (folder / "real.py").read_text() == (folder / 'odd\t"name\\.py').read_text() == GOOD
    assert result.stderr.count("Not in the patch") == 2 and "UTF-16" in result.stderr


@posix_only
def test_fix_keeps_what_a_file_has_or_declines(folder):
    write(folder, dict.fromkeys(["linked.py", "marked.py"], BAD))
    os.link(folder / "linked.py", folder.parent / "twin.py")
    owner = (1234, 1234) if os.geteuid() == 0 else (os.getuid(), os.getgid())
    os.chown("marked.py", *owner)
    with suppress(OSError, AttributeError):  # not every system has them
        os.setxattr("marked.py", "user.note", b"kept")
    before = _attributes(folder / "marked.py")
    result = invoke("audit --fix")
    assert result.exit_code == 1 and "hard links" in result.stderr and (folder / "linked.py").read_text() == BAD
    status = os.stat("marked.py")
    assert (folder / "marked.py").read_text() == GOOD and (status.st_uid, status.st_gid) == owner
    assert _attributes(folder / "marked.py") == before and len(os.listdir()) == 2


def test_names_that_look_like_options(folder, monkeypatch):
    write(folder, dict.fromkeys(["-x.py", "-f.py", "--fix"], BAD))
    monkeypatch.setenv("PRE_COMMIT", "1")
    result = invoke("audit --severity error -x.py -f.py --fix")
    assert result.exit_code == 1 and len(result.stdout.splitlines()) == 3 and (folder / "-x.py").read_text() == BAD


def test_reading_nothing_is_warned_of(folder):
    write(folder, {".gitignore": "*", "a.py": BAD})
    assert invoke("audit").stderr.startswith("Warning: no file was read")


def test_severity(folder):
    typos = "D4 = [3.267, 2.574, 2.282, 2.115, 2.004, 1.924, 1.864]"
    write(folder, {"a.py": typos, "b.py": BAD})
    assert invoke("audit a.py").exit_code == 1 and invoke("audit --severity error a.py").exit_code == 0
    report = session.audit(["."], [], Standard(), fixing=False)
    error, minor, _ = for_a_person([(file.path, found) for file in report.files for found in file.findings])
    assert error == "b.py:1:21: error: d2 at n=4 is 2.095, should be 2.059, off by 1.7%"
    assert minor == "a.py:1:14: minor: 2 values of D4 are not correctly rounded, by 0.047% at most"
    assert invoke("audit --severity error --fix").exit_code == 0
    assert ((folder / "a.py").read_text(), (folder / "b.py").read_text()) == (typos, GOOD)


def test_a_table_deep_in_a_large_file(folder):
    filler = "word = other_word\n" * 43_690
    write(folder, {"a.py": f"{filler}{BAD[:-1]}, 2.704, 2.847]\n{filler}"})
    assert invoke("audit").stdout.startswith("a.py:43691:21: d2 at n=4")
