from concurrent.futures import ThreadPoolExecutor

import pytest

from malt_ref import formats
from malt_ref.experiments.plan import read_plan
from malt_ref.experiments.runner import run_experiment
from malt_ref.support.resources import sample


class Lab(ThreadPoolExecutor):
    """A folder with two small treebanks, and an executor that counts the runs it is given."""

    GRID = "[grid]\ntrain = train.conllu\ntest = test.conllu\nsystem = arc-eager\nlearner = knn\n"

    def __init__(self, folder):
        super().__init__(1)
        self.folder, self.out = folder, folder / "out"
        self.sentences = formats.read(sample("en-train.conllu"))[::8]
        formats.write(self.sentences[:40], folder / "train.conllu")
        formats.write(self.sentences[40:], folder / "test.conllu")

    def submit(self, job):
        self.runs += 1
        return super().submit(job)

    def plan(self, more, grid=GRID):
        (self.folder / "plan.ini").write_text(grid + more, encoding="utf-8")
        return self.folder / "plan.ini"

    def run(self, more, grid=GRID):
        self.runs = 0
        return run_experiment(read_plan(self.plan(more, grid)), self.out, self)

    def read(self, name):
        return (self.out / name).read_text(encoding="utf-8")


@pytest.fixture
def lab(tmp_path):
    with Lab(tmp_path) as lab:
        yield lab
