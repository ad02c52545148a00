"""Every option against TiMBL itself, on instances from a Swedish treebank."""

import re
import subprocess

import pytest

from malt_ref.cli import main
from malt_ref.formats.instances import read_instances, write_timbl
from malt_ref.learners import Setting, get_learner
from malt_ref.learners.knn.ib1 import winners

TRAINING, QUERIES = 2000, 200


@pytest.fixture(scope="module")
def swedish(treebanks, tmp_path_factory):
    folder = tmp_path_factory.mktemp("swedish")
    sentences = (treebanks / "sv-dev.conllu").read_text("utf-8").split("\n\n")
    (folder / "trees").write_text("\n\n".join(sentences[:120]) + "\n\n", "utf-8")
    arguments = "instances", folder / "trees", "--features", "phi5", "-o", folder / "instances"
    assert main(list(map(str, arguments))) == 0
    pairs = list(zip(*read_instances(folder / "instances")))
    assert len(pairs) > TRAINING + QUERIES
    return pairs[:TRAINING], pairs[-QUERIES:]


@pytest.fixture
def timbl(program, tmp_path):
    """A function that runs TiMBL, and returns its class for each query."""

    def run(options, training, queries):
        for name, pairs in ("train", training), ("test", queries):
            with open(tmp_path / name, "w", encoding="utf-8", newline="\n") as file:
                write_timbl(pairs, file)
        command = [program("timbl"), *f"-F Tabbed -f train -t test -o out {options}".split()]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        lines = (tmp_path / "out").read_text("utf-8").splitlines()
        return [line.rpartition("\t")[2] for line in lines]

    return run


def fit(options, training, plain=False):
    return get_learner("knn", options, Setting(plain=plain)).fit(*zip(*training))


def answers(classifier, queries):
    return [next(iter(classifier.rank(instance))) for instance, _ in queries]


@pytest.mark.parametrize("features", [3, 14])
@pytest.mark.parametrize(
    "options",
    [
        "",
        "-mM -k5 -w0 -dID -L3",
        "-w0 -k2",
        "-w2 -k3",
        "-w3 -k3 -dID",
        "-w4 -k3",
        "-mM",
        "-mJ -k3 -L2",
        "-mM:O1:I2 -k3",
        "-mO:J1,3:M2-2 -k3 -w0",
        "-mM -k5 -dED:2:2",
        "-w3 -k3 -dED:1",
        "-mM -k3 +x",
        "-a1",
        "-a1 -w0",
        "-a1 -w2",
        "-a1 -w3 -mO:I1",
    ],
)
def test_the_same_answers(swedish, timbl, options, features):
    training, queries = ([(x[:features], c) for x, c in pairs] for pairs in swedish)
    assert answers(fit(options, training), queries) == timbl(options, training, queries)


def test_the_plain_version_too(swedish, timbl):
    options, training, queries = "-mM -k5 -w1 -dID -L3", swedish[0], swedish[1][:15]
    assert answers(fit(options, training, True), queries) == timbl(options, training, queries)


@pytest.mark.parametrize("options", ["-w0 -k3 -dIL", "-mM -k5 -dIL", "-k4 -dIL"])
def test_inverse_linear_votes_up_to_timbls_bug(swedish, timbl, options):
    """After its first tie, TiMBL gives every neighbour a vote of 1. So a tie may only come last."""
    training, queries = swedish
    classifier = fit(options, training)
    votes = [classifier.decide(instance) for instance, _ in queries]
    tied = [vote.k > classifier.options.k or len(winners(vote.votes)) > 1 for vote in votes]
    queries = [query for query, tie in zip(queries, tied) if not tie] + [
        query for query, tie in zip(queries, tied) if tie
    ][:1]
    assert len(queries) > 150
    assert answers(classifier, queries) == timbl(options, training, queries)


def test_the_same_weights(swedish, timbl, tmp_path):
    training, queries = swedish
    timbl("-w3 -W weights", training, queries[:1])
    table = fit("", training).weight_table([""] * 14)
    for name in "GR", "IG", "X2", "SV":
        section = (tmp_path / "weights").read_text().split(f"# {name.lower()}\n")[1]
        theirs = list(map(float, re.findall(r"(?m)^\d+\t(\S+)", section)[:14]))
        ours = [row[table.columns.index(name)] for row in table.rows]
        assert ours == pytest.approx(theirs, rel=1e-12)
