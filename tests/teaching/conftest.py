import json

import pytest

from tests.teaching.hand_ins import LONG_LIMIT, TINY, lay_out, rows_of, within


@pytest.fixture
def tiny(cli, here):
    """`tiny("class")` grades a class on the assignment ./tiny, and returns its rows by student."""
    lay_out(within("tiny/", TINY))

    def run(*words):
        status, out, err = cli("grade", "./tiny", "--time-limit", LONG_LIMIT, "--csv", *words)
        assert status < 2, err
        return rows_of(out)

    return run


@pytest.fixture
def owners(cli, here, monkeypatch):
    """`owners("class")` returns the files' names by student, or else the command's error.

    The files that belong to nobody are under "".
    """

    def run(*words, key="student"):
        status, out, err = cli("grade", "smo", *words, "--list", "--json")
        rows = [json.loads(line) for line in out.splitlines()]
        assert len({row[key] for row in rows}) == len(rows)
        names = {r[key]: sorted(f.replace("\\", "/") for f in r["files"]) for r in rows}
        return err if status else names

    return run
