import os
import queue
import signal
import subprocess
import sys
import warnings

import pytest

from malt_ref.experiments.executors import Processes, dask_cluster
from malt_ref.support.errors import MaltError, MaltWarning

GRID = "features = phi1, phi3\nsize = 50%, 100%"
TABLES = ("accuracy.md", "accuracy.csv", "accuracy.svg", "significance.csv")


def tables(folder):
    return [(folder / name).read_bytes() for name in TABLES]


def test_a_process_that_dies_fails_only_its_own_task():
    with pytest.warns(MaltWarning, match="heard"), Processes() as processes:
        died = processes.submit(os._exit, 9)
        processes.submit(warnings.warn, "heard")
        lived = processes.submit(abs, -3)
    assert isinstance(died.exception(), MaltError) and lived.result() == 3


def test_dask_gives_the_same_tables(lab, cli):
    distributed = pytest.importorskip("distributed")
    lab.run(GRID)
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 2}
    with distributed.LocalCluster(n_workers=1, **options) as cluster:
        where = "-o", lab.folder / "dask", "--dask", cluster.scheduler_address
        outcome = cli("experiment", lab.plan(GRID), *where)
        own = lab.folder / "sent_to_dask.py"
        own.write_text("def depth(c):\n    return len(c.stack)\n")
        news = "sample:economic-news.conllu"
        plan = lab.folder / "own.ini"
        plan.write_text(f"[grid]\ntrain = {news}\ntest = {news}\n")
        flags = "-o", lab.folder / "own", *where[2:], "--features", f"{own}:depth"
        assert "depth (1)" in cli("experiment", plan, *flags).out
    assert outcome.status == 0 and "4 to do" in outcome.err
    assert tables(lab.folder / "dask") == tables(lab.out)


def test_dask_says_what_it_waits_for_and_when_the_scheduler_goes():
    distributed = pytest.importorskip("distributed")
    messages = queue.Queue()
    cluster = distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None)
    with cluster, dask_cluster(cluster.scheduler_address, messages.put) as executor:
        future = executor.submit(abs, -3)
        assert "waiting for a worker" in messages.get(timeout=60)
        cluster.close()
        assert "lost the connection" in str(future.exception(timeout=60))


def test_the_lack_of_dask_is_explained(lab, cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = cli("experiment", lab.plan(GRID), "-o", lab.out, "--dask", "unused")
    assert status == 2 and "malt-ref[dask]" in err


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("signal_name", ["SIGKILL", "SIGINT"])
def test_a_killed_grid_resumes_to_the_same_tables(lab, cli, signal_name):
    lab.run(GRID)
    words = ["experiment", lab.plan(GRID), "-o", lab.folder / "killed"]
    command = [sys.executable, "-m", "malt_ref", *words]

    def enable_ctrl_c():  # a background job starts with it ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=enable_ctrl_c) as first:
        next(line for line in first.stderr if line.startswith(b"[1/4]"))
        first.send_signal(getattr(signal, signal_name))
        # The workers hold this pipe too, so it closes only when none is left.
        assert b"Traceback" not in first.communicate(timeout=60)[1]
    assert not (lab.folder / "killed" / "accuracy.md").exists()
    status, _, err = cli(*words, "--jobs", 2)
    assert status == 0 and "0 finished before" not in err and " 0 to do" not in err
    assert tables(lab.folder / "killed") == tables(lab.out)
