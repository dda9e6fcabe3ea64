"""Which files are read: git's own answer is the reference for the fallback."""

import os
import random
import subprocess

import pytest

from spcfactors.audit.tree import listing
from spcfactors.audit.tree.selecting import Tree
from tests.support import invoke, needs

pytestmark = needs("git")
FOLDERS = ["a", "b", "build", "a b"]
FILES = ["a.py", "b.py", "x.log", "A.PY", "#c", "[d]", "é", "e "]
GLOBS = [
    *FOLDERS,
    *FILES,
    *r"* * ** ** *.py *.* ? ?? [ab] [!a]* [^b].py [a-c]* [[:upper:]]* \#c \[d] [ b*d".split(),
    r"e\ ",
]


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    for name in [name for name in os.environ if name.startswith(("GIT_", "XDG_"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / ".gitconfig").write_text('[user]\nname=t\nemail=t@t\n[core]\n\texcludesFile = "~/my rules" # a note\n')
    (tmp_path / "tree").mkdir()
    monkeypatch.chdir(tmp_path / "tree")


def git(*words):
    subprocess.run(["git", "--literal-pathspecs", *words], check=True, capture_output=True)


def write(files):
    for name, text in files.items():
        os.makedirs(os.path.dirname(name) or ".", exist_ok=True)
        with open(name, "w", encoding="utf-8") as file:
            file.write(text)


def rules(draw):
    def pattern():
        glob = "/".join(draw.choices(GLOBS, k=draw.choice([1, 1, 1, 2, 2, 3])))
        return draw.choice(["", "", "!"]) + draw.choice(["", "", "", "/"]) + glob + draw.choice(["", "", "/", " "])

    return "".join(pattern() + draw.choice(["\n", "\r\n"]) for _ in range(draw.randrange(6)))


def both_ways(monkeypatch, path):
    with_git = Tree([]).files([path])
    with monkeypatch.context() as patched:
        patched.setattr(listing, "from_git", lambda folder: None)
        assert Tree([]).files([path]) == with_git
    return with_git


@pytest.mark.parametrize("seed", range(60))
def test_the_fallback_agrees_with_git(seed, monkeypatch, tmp_path):
    draw = random.Random(seed)
    folders = ["./" + "".join(f"{name}/" for name in draw.choices(FOLDERS, k=draw.randrange(4))) for _ in range(8)]
    files = sorted({folder + draw.choice(FILES) for folder in folders * 4})
    write(dict.fromkeys(files, "") | {f"{folder}.gitignore": rules(draw) for folder in ["./", *folders[:3]]})
    write({"../my rules": rules(draw)})
    outside = Tree([]).files(["."])
    git("init", "-q")
    assert listing.from_git(tmp_path / "tree") is not None and both_ways(monkeypatch, ".") == outside
    write({".git/info/exclude": rules(draw)})
    both_ways(monkeypatch, ".")
    both_ways(monkeypatch, folders[0])
    git("add", "-f", *files[::7])
    assert {os.path.normpath(name) for name in files[::7]} <= set(Tree([]).files(["."]))


def test_without_git_a_note_says_that_tracked_files_may_be_missed(monkeypatch):
    git("init", "-q")
    write({".gitignore": "a.py", "a.py": ""})
    git("add", "-f", "a.py")
    monkeypatch.setattr(listing, "from_git", lambda folder: None)
    assert "tracked files that the ignore files match were not read" in invoke("audit").stderr


@pytest.mark.parametrize("lines", ["*\n!*/\n!*.py", "build/**\n!build/a.py"])
def test_exceptions_hold_in_a_subfolder_and_from_it(lines, monkeypatch):
    git("init", "-q")
    write({".gitignore": lines, "build/a.py": "", "build/b.txt": ""})
    assert [name for name in both_ways(monkeypatch, ".") if "build" in name] == ["build/a.py"]
    monkeypatch.chdir("build")
    assert both_ways(monkeypatch, ".") == ["a.py"]


def test_a_worktree_and_a_repository_inside_it(monkeypatch):
    git("init", "-q")
    git("commit", "--allow-empty", "-m", "Start")
    git("worktree", "add", "../other")
    git("init", "-q", "../other/inner")
    write({".git/info/exclude": "*.log"} | {f"../other/{name}": "" for name in ("a.py", "a.log", "inner/b.log")})
    assert both_ways(monkeypatch, "../other") == ["../other/a.py", "../other/inner/b.log"]


def test_a_repository_cannot_have_git_run_a_program(monkeypatch):
    git("init", "-q")
    write({"a.py": ""})
    git("add", "a.py")
    git("config", "core.fsmonitor", "touch ran; true")
    assert both_ways(monkeypatch, ".") == ["a.py"] and not os.path.exists("ran")
