from tests.snapshots import FOLDER, SNAPSHOTS

for name, make in SNAPSHOTS.items():
    (FOLDER / name).write_text(make(), encoding="utf-8", newline="\n")
