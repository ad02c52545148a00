"""Features that are Python functions: their names, their values, and what they may see.

During training and testing, a configuration's sentence still has its gold tree. A function that
read that tree would seem to parse perfectly, but would be useless on new text. So a function is
given a copy of the sentence that has no tree.
"""

import re
from dataclasses import replace

from malt_ref.formats.conll import without_other_syntax
from malt_ref.graph import Sentence, Word
from malt_ref.learners.base import Value
from malt_ref.systems import Config


def as_value(result: object) -> Value:
    """Convert the result of a user's function to a string, or to a tuple of strings.

    >>> as_value(3), as_value({"b", "a"})
    ('3', ('a', 'b'))
    """
    if type(result) is str:
        return result
    if isinstance(result, set | frozenset):
        return tuple(sorted(map(str, result)))
    return tuple(map(str, result)) if isinstance(result, tuple | list) else str(result)


def without_gold(c: Config) -> Config:
    """Return a copy of the configuration whose sentence has no gold tree."""
    return c.but(sentence=without_tree(c.sentence))


def without_tree(sentence: Sentence) -> Sentence:
    """Return the sentence without its heads and labels, or any other column that holds a tree.

    It is needed at every step of a parse, so it is made once, and stored in the sentence.
    """
    stored = vars(sentence)
    if "without_tree" not in stored:
        words = tuple([Word._make((*word[:5], None, None, *word[7:])) for word in sentence])
        stored["without_tree"] = without_other_syntax(replace(sentence, words=words))
    hidden: Sentence = stored["without_tree"]
    return hidden


def name_of(feature: object) -> str:
    """Return the name of a feature. It has no memory address, which would differ in each run."""
    return getattr(feature, "__name__", None) or re.sub(r" at 0x[0-9a-fA-F]+>", ">", str(feature))
