import sys

import pytest

from malt_ref.support import progress
from malt_ref.support.progress import ProgressLine, track


@pytest.fixture
def shown(capsys, monkeypatch):
    """A function that returns what a progress line prints for (time, doing, done, total) events."""

    def run(*events, terminal):
        with monkeypatch.context() as patch:
            patch.setattr(sys.stderr, "isatty", lambda: terminal)
            patch.setattr("time.monotonic", iter([0, *(event[0] for event in events)]).__next__)
            line = ProgressLine()
            for _, *event in events:
                line(*event)
        return capsys.readouterr().err

    return run


def test_a_terminal_shows_the_time_left_and_is_left_clean(shown):
    events = [(time, "training", done, 1000) for time, done in ((0, 0), (30, 250), (40, 1000))]
    text = "training: 250 of 1,000 (25%), 1:30 left"
    assert shown(*events, terminal=True) == f"\r{text}\r{' ' * len(text)}\r"
    assert shown(*events, terminal=False) == f"{text}\n"


def test_the_time_left_is_that_of_the_whole_work(shown):
    events = (0, "parts", 0, 4), (1, "parts", 1, 4), (2, "pairs", 0, 10), (30, "pairs", 5, 10)
    assert shown(*events, terminal=False) == "parts: 1 of 4 (38%), 0:50 left\n"


def test_work_that_is_abandoned_leaves_the_line():
    with progress.watched_by(line := ProgressLine()):
        for _ in track(range(5), "counting"):
            assert list(line.work) == ["counting"]
            break
    assert line.work == {}
