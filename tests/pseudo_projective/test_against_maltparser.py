"""Lifted files equal MaltParser's, and lowering restores as many arcs as it does."""

from itertools import product

import pytest

from malt_ref import formats
from malt_ref.pseudo_projective import COVERED_ROOTS, ORDERS, SCHEMES, Lifter, lifts
from tests.conftest import THOROUGH

pytestmark = pytest.mark.filterwarnings("ignore::malt_ref.support.errors.MaltWarning")

# Each scheme, then each other option under head+path, whose labels show the most. Java is slow to
# start, so the full grid runs only when MALT_REF_THOROUGH is set.
OPTIONS = [(scheme, "none", "shortest") for scheme in SCHEMES]
OPTIONS += [("head+path", roots, "deepest") for roots in COVERED_ROOTS]
if THOROUGH:
    OPTIONS = list(product(SCHEMES, COVERED_ROOTS, ORDERS))


@pytest.fixture(scope="module")
def gold(treebanks):
    """The trees that need lifting, and some with punctuation moved to node 0 as covered roots."""
    found = {}
    for name in "da-dev", "nl-test":
        found[name] = [s for s in formats.read(treebanks / f"{name}.conllu") if lifts(s)]
    found["covered"] = [
        s.with_arcs([0 if tag == "PUNCT" else h for h, tag in zip(s.heads, s.tags)], s.labels)
        for s in found["da-dev"][:20]
    ]
    assert [len(trees) for trees in found.values()] == [104, 85, 20]
    return found


def right(trees, gold):
    return sum(a == b for s, g in zip(trees, gold) for a, b in zip(s.graph.arcs, g.graph.arcs))


@pytest.mark.parametrize("scheme, covered_roots, order", OPTIONS)
def test_lifting_and_lowering(java, gold, tmp_path, scheme, covered_roots, order):
    everything = [sentence for trees in gold.values() for sentence in trees]
    formats.write(everything, tmp_path / "gold", "conllx")
    java(*f"-m proj -i gold -o lifted -pp {scheme} -pcr {covered_roots} -plo {order}".split())
    lifter = Lifter(scheme, covered_roots, order)
    lifted = {name: list(lifter.lift_for_file(trees)) for name, trees in gold.items()}
    text = "".join(formats.to_text(trees, "conllx") for trees in lifted.values())
    assert text == (tmp_path / "lifted").read_text(encoding="utf-8")

    java("-m", "deproj", "-i", "lifted", "-o", "lowered")
    lowered = formats.stream(tmp_path / "lowered")
    for name, trees in gold.items():
        theirs = [next(lowered) for _ in trees]
        assert right(lifter.lower_from_file(lifted[name]), trees) >= right(theirs, trees)
