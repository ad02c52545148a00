"""The fast twins and their tricks. Nothing here is needed to understand the parser, or to run it.

Only `support.twins` reaches in, through the table below. After an edit to one of the files that it
lists, bring the twin into step, run `python -m tests.fingerprints`, and then the tests.
"""


def _files(folder: str, names: str) -> list[str]:
    return [f"{folder}{name}.py" for name in names.split()]


# The plain files whose code a twin replaces, or takes for granted. The others it runs as they are.
KNN = [*_files("learners/knn/", "ib1 metrics weights"), "support/floats.py"]
SVM = _files("learners/svm/", "smo kernel training classifier")
ASCENT = _files("learners/linear/", "ascent")
PERCEPTRON = _files("learners/", "linear/perceptron linear/__init__ base")
PACKED = [*PERCEPTRON, *_files("learners/linear/", "packed")]
ARC_HYBRID = _files("systems/", "arc_hybrid arc_standard_stack base config")
SEARCH = [
    *PACKED,
    *_files("", "parser guide"),
    *_files("search/", "__init__ online beam stages packed"),
    *_files("features/", "feature_model functions addresses attributes"),
]
TAGGER, TOKENISER = ([*PACKED, f"text/{name}.py"] for name in ("tagger", "tokeniser"))
MST = _files("mst/", "features mira")
JAVA = _files("compat/mco/", "classifiers labels")

FAST_VERSIONS = {  # for each plain class or function: its twin in this folder, and those files
    "malt_ref.learners.knn.explanation.ExplainedIB1": ("learners.knn.FastIB1", KNN),
    "malt_ref.learners.svm.training.SVM": ("learners.svm.FastSVM", SVM),
    "malt_ref.learners.svm.classifier.SVMClassifier": ("learners.svm.FastSVMClassifier", SVM),
    "malt_ref.learners.linear.ascent.Weights": ("learners.linear.PackedWeights", ASCENT),
    "malt_ref.learners.linear.perceptron.Perceptron": (
        "learners.linear.FastPerceptron",
        PERCEPTRON,
    ),
    "malt_ref.learners.linear.packed.restore": ("learners.linear.restore", PACKED),
    "malt_ref.systems.arc_hybrid.ArcHybrid": ("systems.arc_hybrid.Hybrid", ARC_HYBRID),
    "malt_ref.search.train": ("search.train", SEARCH),
    "malt_ref.search.beam.BeamGuide": ("search.guide.pack", SEARCH),
    "malt_ref.search.packed.restore": ("search.guide.FastGuide", SEARCH),
    "malt_ref.text.tagger.Tagger": ("text.FastTagger", TAGGER),
    "malt_ref.text.tokeniser.LearntTokeniser": ("text.FastTokeniser", TOKENISER),
    "malt_ref.mst.features.score_table": ("mst.score_table", MST),
    "malt_ref.compat.mco.classifiers.ranker": ("learners.rounded_ranking.ranker", JAVA),
}


class FastVersion:
    """Marks a twin that a user may get hold of. Its plain class is its first base.

    A twin would pass over the methods that a user overrides, so a subclass is made one of that.
    """

    def __init_subclass__(cls) -> None:
        if FastVersion not in cls.__bases__:
            cls.__bases__ = tuple(
                b.__bases__[0] if FastVersion in b.__bases__ else b for b in cls.__bases__
            )
