"""The default system, learner, features and tagger of `train`."""

SYSTEM = "arc-hybrid"
LEARNER = "perceptron"
SVM_SPLIT, SPLIT_THRESHOLD = "p(input[0])", 1000  # as in Hall, Nivre and Nilsson (2006)

PAPERS_LEARNERS = ("knn", "svm")
PAPERS_FEATURES = ("phi1", "phi2", "phi3", "phi4", "phi5", "scholz1", "scholz2")

# k-NN and the SVM combine features themselves, so they get a few simple features. The linear
# learners cannot, so they get many features that are already combined with &.
FEATURES = {  # system: (for the papers' learners, for the others)
    "arc-eager": ("phi5", "arc-eager"),
    "arc-standard": ("basic-standard", "arc-standard"),
    "yamada-matsumoto": ("basic-standard", "arc-standard"),
    "covington-projective": ("basic-covington", "covington"),
    "covington-nonprojective": ("basic-covington", "covington"),
    "arc-standard-stack": ("basic-stack", "arc-standard-stack"),
    "swap": ("basic-stack", "arc-standard-stack"),
    "swap-eager": ("basic-stack", "arc-standard-stack"),
    "planar": ("basic-planar", "planar"),
    "2planar": ("basic-planar", "planar"),
    "arc-hybrid": ("basic-stack", "arc-hybrid"),
}


def system_for(features: object, learner: object) -> str:
    """Return the name of the default transition system for these features and this learner.

    It is arc-eager, as in the MaltParser papers, if the learner or the feature model is from those
    papers. Otherwise it is arc-hybrid.
    """
    return "arc-eager" if learner in PAPERS_LEARNERS or features in PAPERS_FEATURES else SYSTEM


def features_for(system: str, learner: object) -> str:
    """Return the name of the default feature model for a transition system and a learner.

    An unknown system gets the features of arc-hybrid, which read both the stack and the buffer.
    """
    basic, rich = FEATURES.get(system, FEATURES["arc-hybrid"])
    return rich if isinstance(learner, str) and learner not in PAPERS_LEARNERS else basic


def tagger_for(features: object, learner: object) -> str:
    """Return the name of the default tagger: "perceptron" or "hmm".

    It is "hmm" for the learners and feature models of the MaltParser papers, and for a learner
    object that the user supplies.
    """
    ours = learner is None or (isinstance(learner, str) and learner not in PAPERS_LEARNERS)
    return "perceptron" if ours and features not in PAPERS_FEATURES else "hmm"
