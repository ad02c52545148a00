"""What `train` chooses where the user does not."""

SYSTEM = "arc-hybrid"
LEARNER = "perceptron"
SVM_SPLIT, SPLIT_THRESHOLD = "p(input[0])", 1000  # as in Hall, Nivre and Nilsson (2006)

PAPERS_LEARNERS = ("knn", "svm")
PAPERS_FEATURES = ("phi1", "phi2", "phi3", "phi4", "phi5", "scholz1", "scholz2")

# The papers' learners combine features themselves, so they get a few simple ones. The linear
# learners cannot, so they get many conjunctions.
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
    """Asking for a learner or a feature model of the papers is asking for their parser."""
    return "arc-eager" if learner in PAPERS_LEARNERS or features in PAPERS_FEATURES else SYSTEM


def features_for(system: str, learner: object) -> str:
    """An unknown system gets those of arc-hybrid, which look at both the stack and the buffer."""
    basic, rich = FEATURES.get(system, FEATURES["arc-hybrid"])
    return rich if isinstance(learner, str) and learner not in PAPERS_LEARNERS else basic


def tagger_for(features: object, learner: object) -> str:
    """The papers' parsers keep the papers' tagger, and so does a learner of the user's own."""
    ours = learner is None or (isinstance(learner, str) and learner not in PAPERS_LEARNERS)
    return "perceptron" if ours and features not in PAPERS_FEATURES else "hmm"
