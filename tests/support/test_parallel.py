import os
import signal
import subprocess
import sys
from operator import add, getitem

import pytest

from malt_ref.support.errors import MaltError
from malt_ref.support.parallel import ordered_map

# Each worker runs the top of this script as it starts, and there it sends Ctrl-C to all.
INTERRUPTED = """
import operator, os, signal, time
from malt_ref.support.parallel import ordered_map

if __name__ != "__main__":
    os.killpg(0, signal.SIGINT)
    time.sleep(0.1)
else:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        list(ordered_map(operator.add, 1, [1], 2))
    except KeyboardInterrupt:
        print("interrupted")
"""


# `interrupt_main` is like Ctrl-C on Windows: it does not end a wait that has begun.
WAITING = """
import _thread, signal, threading, time
from malt_ref.support.parallel import ordered_map

def sleep(seconds, _):
    time.sleep(seconds)

if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Timer(0.3, _thread.interrupt_main).start()
        list(ordered_map(sleep, 600, [1], 2))
    except KeyboardInterrupt:
        print("interrupted")
"""


def test_there_must_be_a_job():
    with pytest.raises(MaltError, match="from 1 up, not 0"):
        list(ordered_map(add, 1, [1], 0))


UNGUARDED = """
import operator
from malt_ref.support.parallel import ordered_map

list(ordered_map(operator.getitem, bytes(500_000), [1, 2], 2))
"""


def run(script, folder, **options):
    (folder / "script.py").write_text(script)
    command = [sys.executable, folder / "script.py"]
    env = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    return subprocess.run(command, capture_output=True, text=True, env=env, timeout=120, **options)


def test_more_jobs_than_items():
    assert list(ordered_map(getitem, "ab" * 250_000, [1], 3)) == ["b"]


def test_a_script_with_no_guard_is_told_so_however_much_is_shared(tmp_path):
    assert "a worker process died" in run(UNGUARDED, tmp_path).stderr


def test_ctrl_c_does_not_wait_for_a_long_task(tmp_path):
    assert run(WAITING, tmp_path).stdout == "interrupted\n"


@pytest.mark.skipif(not hasattr(signal, "pthread_sigmask"), reason="needs signal masks")
def test_ctrl_c_while_a_worker_starts_prints_no_traceback(tmp_path):
    done = run(INTERRUPTED, tmp_path, start_new_session=True)
    assert (done.stdout, done.stderr) == ("interrupted\n", "")
