"""Converts a trained SVM to plain data, and back; see docs/inside/model-format.md."""

from array import array
from itertools import islice
from typing import Any

from malt_ref.learners.svm.explanation import Trained
from malt_ref.learners.svm.kernel import KINDS, Kernel, Point
from malt_ref.learners.svm.probability import Sigmoid
from malt_ref.learners.svm.smo import Machine
from malt_ref.support.stored import State, from_bytes, pack, to_bytes


def state(svm: Trained) -> State:
    """Convert a trained SVM to plain data."""
    # Pairwise classifiers share support vectors, so each is stored once and referred to by number.
    number: dict[Point, int] = {}
    used = [number.setdefault(x, len(number)) for m in svm.machines.values() for x in m.vectors]
    return {
        "kind": "svm",
        "kernel": list(svm.kernel),
        "classes": svm.classes,
        "features": [feature for feature, _ in svm.dimensions],
        "symbols": [symbol for _, symbol in svm.dimensions],
        "sizes": pack(map(len, number)),
        "ones": pack([d for x in number for d in sorted(x)]),
        "machines": [[a, b, len(m.β), m.ρ] for (a, b), m in svm.machines.items()],
        "vectors": pack(used),
        "coefficients": to_bytes(array("d", [βs for m in svm.machines.values() for βs in m.β])),
        "sigmoids": [list(sigmoid) for sigmoid in svm.sigmoids.values()],
    }


def read(saved: State) -> tuple[Any, ...]:
    """Return the fields of an `SVMClassifier`, from the data that `state` returned."""
    kind, γ, r, d = saved["kernel"]
    kernel = Kernel(KINDS[KINDS.index(kind)], float(γ), float(r), int(d))
    dimensions = {pair: d for d, pair in enumerate(zip(saved["features"], saved["symbols"]))}
    ones = map(list(dimensions.values()).__getitem__, from_bytes("I", saved["ones"]))
    points = [Point(islice(ones, size)) for size in from_bytes("I", saved["sizes"])]
    vectors = map(points.__getitem__, from_bytes("I", saved["vectors"]))
    β = iter(from_bytes("d", saved["coefficients"]))
    machines = {
        (a, b): Machine(list(islice(vectors, size)), list(islice(β, size)), ρ)
        for a, b, size, ρ in saved["machines"]
    }
    sigmoids = {pair: Sigmoid(A, B) for pair, (A, B) in zip(machines, saved["sigmoids"])}
    return kernel, dimensions, saved["classes"], machines, sigmoids
