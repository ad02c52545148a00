"""Convert classifiers to plain data, and back. docs/inside/model-format.md lists the fields."""

from array import array
from collections.abc import Iterable
from itertools import islice

from malt_ref.learners import NAMES, knn
from malt_ref.learners.base import Classifier
from malt_ref.learners.knn.ib1 import IB1
from malt_ref.learners.knn.igtree import IGTree
from malt_ref.learners.knn.memory import Feature, Memory
from malt_ref.learners.knn.options import Options
from malt_ref.learners.linear import Linear
from malt_ref.learners.linear.maxent import Maxent
from malt_ref.learners.split import SplitClassifier
from malt_ref.learners.svm.classifier import SVMClassifier
from malt_ref.learners.svm.kernel import KINDS, Kernel, Point
from malt_ref.learners.svm.probability import Sigmoid
from malt_ref.learners.svm.smo import Machine
from malt_ref.search.stages import Factored
from malt_ref.support.dispatcher import fast_or_plain
from malt_ref.support.errors import MaltError, unknown
from malt_ref.support.stored import State, from_bytes, to_bytes


def state(classifier: Classifier) -> State:
    """Convert a built-in classifier to plain data. Raise an error for a user's own classifier."""
    match classifier if type(classifier).__module__.startswith("malt_ref.") else None:
        case IB1() | IGTree() as found:
            return _knn_state(found.memory, found.options)
        case SVMClassifier() as svm:
            return _svm_state(svm)
        case Linear() as linear:
            return _linear_state(linear)
        case Factored(kinds, within):
            labels = {kind: state(linear) for kind, linear in within.items()}
            return {"kind": "perceptron", "kinds": state(kinds), "within": labels}
        case SplitClassifier(feature, parts):
            pairs = [[value, state(part)] for value, part in parts.items()]
            return {"kind": "split", "feature": feature, "parts": pairs}
    raise MaltError(
        f"a {type(classifier).__name__} cannot be saved, since a model file holds no code; "
        "parse with this model while it is in memory, or use a built-in learner"
    )


def restore(saved: State) -> Classifier:
    """Rebuild a classifier from the data that `state` returned."""
    match saved["kind"]:
        case "knn":
            return _knn(saved)
        case "svm":
            return _svm(saved)
        case "perceptron" if "within" in saved:
            kinds = _linear(saved["kinds"])
            return Factored(kinds, {kind: _linear(saved["within"][kind]) for kind in kinds.classes})
        case "perceptron" | "maxent" | "linear-svm":
            return _linear(saved)
        case "split":
            parts = {tuple(v) if isinstance(v, list) else v: restore(p) for v, p in saved["parts"]}
            return SplitClassifier(saved["feature"], parts)
    raise unknown("kind of classifier", saved["kind"], (*NAMES, "split"))


def _knn_state(memory: Memory, options: Options) -> State:
    """Convert a k-NN classifier's stored instances and options to plain data.

    The class counts are saved too. They could be computed from the instances, but that would make
    loading slower.
    """
    return {
        "kind": "knn",
        "options": options._asdict(),
        "class_names": list(memory.class_names),
        "classes": _numbers(memory.classes),
        "copies": _numbers(memory.copies),
        "features": [
            {
                "values": feature.values,
                "column": _numbers(feature.column),
                "classes": [list(counts) for counts in feature.counts],
                "counts": [list(counts.values()) for counts in feature.counts],
            }
            for feature in memory.features
        ],
    }


def _knn(saved: State) -> IB1 | IGTree:
    features = [
        Feature(
            [value if isinstance(value, str) else tuple(value) for value in feature["values"]],
            from_bytes("I", feature["column"]),
            [dict(zip(*pair)) for pair in zip(feature["classes"], feature["counts"])],
        )
        for feature in saved["features"]
    ]
    classes, copies = from_bytes("I", saved["classes"]), from_bytes("I", saved["copies"])
    exceptions = tuple(map(tuple, saved["options"]["exceptions"]))
    options = Options(**saved["options"] | {"exceptions": exceptions})
    memory = Memory(features, saved["class_names"], classes, copies)
    return knn.classifier_for(options)(memory, options)


def _svm_state(svm: SVMClassifier) -> State:
    # Pairwise classifiers share support vectors, so each is stored once and referred to by number.
    number: dict[Point, int] = {}
    used = [number.setdefault(x, len(number)) for m in svm.machines.values() for x in m.vectors]
    return {
        "kind": "svm",
        "kernel": list(svm.kernel),
        "classes": svm.classes,
        "features": [feature for feature, _ in svm.dimensions],
        "symbols": [symbol for _, symbol in svm.dimensions],
        "sizes": _numbers(map(len, number)),
        "ones": _numbers([d for x in number for d in sorted(x)]),
        "machines": [[a, b, len(m.β), m.ρ] for (a, b), m in svm.machines.items()],
        "vectors": _numbers(used),
        "coefficients": to_bytes(array("d", [βs for m in svm.machines.values() for βs in m.β])),
        "sigmoids": [list(sigmoid) for sigmoid in svm.sigmoids.values()],
    }


def _svm(saved: State) -> SVMClassifier:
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
    return fast_or_plain(SVMClassifier)(kernel, dimensions, saved["classes"], machines, sigmoids)


def _linear_state(linear: Linear) -> State:
    """Convert a linear classifier to plain data.

    The weights are stored row after row in flat arrays, which are small and quick to read.
    """
    number = {name: k for k, name in enumerate(linear.classes)}
    rows = linear.weights.values()
    weights = [weight for row in rows for weight in row.values()]
    code = "q" if all(isinstance(weight, int) for weight in weights) else "d"
    return {
        "kind": linear.kind,
        "classes": linear.classes,
        "bias": linear.bias,
        "features": [feature for feature, _ in linear.weights],
        "symbols": [symbol for _, symbol in linear.weights],
        "lengths": [len(row) for row in rows],
        "columns": _numbers([number[name] for row in rows for name in row]),
        "code": code,
        "weights": to_bytes(array(code, weights)),
    }


def _linear(saved: State) -> Linear:
    names = map(saved["classes"].__getitem__, from_bytes("I", saved["columns"]))
    cells = zip(names, from_bytes(saved["code"], saved["weights"]), strict=True)
    rows = [dict(islice(cells, length)) for length in saved["lengths"]]
    weights = dict(zip(zip(saved["features"], saved["symbols"]), rows, strict=True))
    made = Maxent if saved["kind"] == "maxent" else Linear
    return made(saved["kind"], saved["classes"], weights, saved["bias"])


def _numbers(numbers: Iterable[int]) -> bytes:
    """Pack non-negative integers into bytes."""
    return to_bytes(array("I", numbers))
