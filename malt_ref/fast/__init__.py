"""The fast versions. You do not need them to understand the parser, or to run it.

A fast version gives the same answers as some plain code, in less time. Each module's docstring
explains its trick. The rest of the package reaches them only through `support.dispatcher`, which
reads the table `FAST_VERSIONS` below.

After you edit a plain file that the table lists, make the same change to its fast version. Then run
`python -m tests.fingerprints`, and then the tests.
"""


def _files(folder: str, names: str) -> list[str]:
    return [f"{folder}{name}.py" for name in names.split()]


# For each fast version, the plain files whose code it replaces or makes assumptions about.
# It runs all other plain files unchanged.
KNN = [*_files("learners/knn/", "ib1 metrics weights"), "support/floats.py"]
SVM = _files("learners/svm/", "smo kernel training classifier")
ASCENT = _files("learners/linear/", "ascent")
PERCEPTRON = _files("learners/", "linear/perceptron linear/__init__ base")
PACKED = [*PERCEPTRON, *_files("learners/linear/", "packed")]
ARC_EAGER, ARC_STANDARD, STACK = (
    _files("systems/", f"{name} base config")
    for name in ("arc_eager", "arc_standard", "arc_standard_stack")
)
ARC_HYBRID, SWAP = ([*STACK, f"systems/{name}.py"] for name in ("arc_hybrid", "swap"))
SEARCH = [
    *PACKED,
    *_files("", "parser guide learners/linear/factored learners/probability"),
    *_files("search/", "__init__ online beam packed"),
    *_files("features/", "feature_model functions addresses attributes"),
]
MARGINS = [*SEARCH, "confidence/margins.py"]
TAGGER, TOKENISER = ([*PACKED, f"text/{name}.py"] for name in ("tagger", "tokeniser"))
MST = _files("mst/", "features mira")
JAVA = _files("compat/mco/", "classifiers labels")
RESAMPLING = ["evaluation/resampling.py"]

# For each plain class or function: the name of its fast version in this folder, and its files.
FAST_VERSIONS = {
    "malt_ref.learners.knn.explanation.ExplainedIB1": ("learners.knn.FastIB1", KNN),
    "malt_ref.learners.svm.training.SVM": ("learners.svm.FastSVM", SVM),
    "malt_ref.learners.svm.classifier.SVMClassifier": ("learners.svm.FastSVMClassifier", SVM),
    "malt_ref.learners.linear.ascent.DenseWeights": ("learners.linear.PackedWeights", ASCENT),
    "malt_ref.learners.linear.perceptron.Perceptron": (
        "learners.linear.FastPerceptron",
        PERCEPTRON,
    ),
    "malt_ref.learners.linear.packed.restore": ("learners.linear.restore", PACKED),
    "malt_ref.systems.arc_hybrid.ArcHybrid": ("systems.arc_hybrid.FastArcHybrid", ARC_HYBRID),
    "malt_ref.systems.arc_eager.ArcEager": ("systems.arc_eager.FastArcEager", ARC_EAGER),
    "malt_ref.systems.arc_standard.ArcStandard": (
        "systems.arc_standard.FastArcStandard",
        ARC_STANDARD,
    ),
    "malt_ref.systems.arc_standard_stack.ArcStandardStack": (
        "systems.swap.FastArcStandardStack",
        STACK,
    ),
    "malt_ref.systems.swap.EagerSwap": ("systems.swap.FastSwap", SWAP),
    "malt_ref.search.train": ("search.train", SEARCH),
    "malt_ref.search.beam.BeamGuide": ("search.guide.pack", SEARCH),
    "malt_ref.search.packed.restore": ("search.guide.FastGuide", SEARCH),
    "malt_ref.confidence.margins.parse_with_margins": (
        "search.margins.parse_with_margins",
        MARGINS,
    ),
    "malt_ref.text.tagger.Tagger": ("text.FastTagger", TAGGER),
    "malt_ref.text.tokeniser.LearntTokeniser": ("text.FastTokeniser", TOKENISER),
    "malt_ref.mst.features.score_table": ("mst.score_table", MST),
    "malt_ref.compat.mco.classifiers.ranker": ("learners.rounded_ranking.ranker", JAVA),
    "malt_ref.evaluation.resampling.exchanged_totals": ("resampling.exchanged_totals", RESAMPLING),
    "malt_ref.evaluation.resampling.resampled_totals": ("resampling.resampled_totals", RESAMPLING),
}


class FastVersion:
    """A base class that marks a fast version which a user might subclass.

    The first base of the fast class must be its plain class. If a user subclasses the fast class,
    the subclass is changed to inherit from the plain class instead. Otherwise the fast code would
    ignore the methods that the user overrides.
    """

    def __init_subclass__(cls) -> None:
        if FastVersion not in cls.__bases__:
            cls.__bases__ = tuple(
                b.__bases__[0] if FastVersion in b.__bases__ else b for b in cls.__bases__
            )
