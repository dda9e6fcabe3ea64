import shlex
import subprocess

from hypothesis import given
from hypothesis import strategies as st

from spcfactors.inputs.quoting import joined
from tests.support import invoke, needs, output


@needs("sh")
@given(st.lists(st.text("a '\"$`\\!%*(#~@é", max_size=5), min_size=1, max_size=4))
def test_sh_and_the_audit_read_back_the_same_words(words):
    printed = subprocess.run(["sh", "-c", f"printf '%s\\n' {joined(words)}"], capture_output=True).stdout
    assert printed.decode().split("\n")[:-1] == words == shlex.split(joined(words))


def test_double_quotes_serve_every_shell():
    assert joined(["-n", "2(1)5", "--caption", "Ann's table"]) == """-n "2(1)5" --caption "Ann's table\""""


def test_the_audit_reads_the_stated_command_in_either_spelling():
    for name in ("markdown", "json"):
        text = output(f"factors -n 2(1)25 --sigmas 2.999 -c A2,D4 -f {name}")
        old = text.replace('\\"2(1)25\\"', "'2(1)25'").replace('"2(1)25"', "'2(1)25'")
        assert old != text and [invoke("audit -", stdin=each).exit_code for each in (text, old)] == [0, 0]
