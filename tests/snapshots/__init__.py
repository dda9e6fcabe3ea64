"""Whole outputs, kept so that a change to our words is read as a user would read it. `make snapshots` rewrites them."""

from pathlib import Path

from spcfactors.catalogue.topics import TOPICS
from spcfactors.cli import main
from tests.support import output

FOLDER = Path(__file__).parent
COMMANDS = main.list_commands(None)


def _helps():
    return "\n".join(f"$ spcfactors {name} --help\n{output(name, '--help')}" for name in ["", *COMMANDS])


def _notes():
    """The caption and the note of each command's usual table, and of each question that a hint can offer."""
    commands = dict.fromkeys([*COMMANDS, *(topic.command for topic in TOPICS)])
    sections = []
    for command in commands:
        if not command.startswith("audit") and command != "discrete-range" and "--check" not in command:
            lines = output(command, "-f", "markdown").splitlines()
            words = [line for line in lines if line and not line.startswith(("|", "<!--"))]
            sections.append("\n".join([f"$ spcfactors {command}", *words, ""]))
    return "\n".join(sections)


SNAPSHOTS = {"help.txt": _helps, "notes.txt": _notes}
