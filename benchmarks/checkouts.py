"""The source of this checkout and of past releases, to run one beside the other."""

import io
import subprocess
import tarfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
# The baselines: the release before the last, and the last.
LAST_RELEASES = ("0ee6bba", "f7ce069")


def release_folder(commit):
    """A folder under build/ that holds the package as it was at this commit."""
    folder = ROOT / "build" / "releases" / commit
    if not folder.exists():
        archive = subprocess.run(["git", "archive", commit, "spcfactors"], cwd=ROOT, capture_output=True, check=True)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
    return folder
