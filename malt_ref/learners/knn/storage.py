"""Converts a k-NN classifier to plain data, and back; see docs/inside/model-format.md."""

from malt_ref.learners.knn.memory import Feature, Memory
from malt_ref.learners.knn.options import Options
from malt_ref.support.stored import State, from_bytes, pack


def state(memory: Memory, options: Options) -> State:
    """Convert a k-NN classifier's stored instances and options to plain data.

    The class counts are saved too. They could be computed from the instances, but that would make
    loading slower.
    """
    return {
        "kind": "knn",
        "options": options._asdict(),
        "class_names": list(memory.class_names),
        "classes": pack(memory.classes),
        "copies": pack(memory.copies),
        "features": [
            {
                "values": feature.values,
                "column": pack(feature.column),
                "classes": [list(counts) for counts in feature.counts],
                "counts": [list(counts.values()) for counts in feature.counts],
            }
            for feature in memory.features
        ],
    }


def read(saved: State) -> tuple[Memory, Options]:
    """Return the stored instances and the options, from the data that `state` returned."""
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
    return Memory(features, saved["class_names"], classes, copies), options
