"""The kind of a feature, such as "word" or "tag". Features of one kind have the same values.

A learner can use this to share what it learns: NOUN is the same tag on the stack and in the buffer.
"""

from malt_ref.features.own import name_of
from malt_ref.features.terms import AND, Term

KINDS = {  # for each kind, the functions that return such values
    "word": "w",
    "tag": "p p2 upos xpos",
    "label": "d deprel",
    "morphology": "morph feats feat",
    "distance": "dist distance",
    "valency": "lval rval",
    "label set": "llabels rlabels",
}
KIND_OF = {function: kind for kind, names in KINDS.items() for function in names.split()}


def kind_of(feature: object) -> str:
    """Return the kind of a feature. If `KINDS` does not list its function, that function's name.

    A Python function can state its kind in an attribute called `kind`.

    >>> from malt_ref.features.notation import read_feature
    >>> [kind_of(read_feature(f)) for f in ("lower(w(input[0]))", "suffix(w(stack[0]), 2)")]
    ['word', 'suffix']
    >>> kind_of(read_feature("p(stack[0]) & d(lc(stack[0]))"))
    'tag & label'
    """
    if not isinstance(feature, Term):
        return str(getattr(feature, "kind", None) or name_of(feature))
    if feature.name == AND:
        return " & ".join(map(kind_of, feature.arguments))
    if feature.name == "lower":
        return kind_of(feature.arguments[0])
    return KIND_OF.get(feature.name, feature.name)
