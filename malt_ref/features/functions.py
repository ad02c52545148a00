"""The table of functions that features may use, and `compile_term`, which makes a term callable."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from typing import Any, NamedTuple

from malt_ref.features import addresses, attributes, maltparser
from malt_ref.features.terms import AND, Term
from malt_ref.graph import ROOT
from malt_ref.learners.base import Value
from malt_ref.systems import Config

# The types of arguments and results. Error messages show these strings.
NODE, VALUE, NUMBER, TEXT = "an address", "a feature", "a number", "quoted text"


class Nulls(NamedTuple):
    """The three values that a feature can have when there is nothing to read.

    `no_node` is used if the address finds no node, `root` if it finds node 0, and `no_value` if the
    word does not have the attribute, such as a label that is not yet assigned.
    """

    no_node: Value
    root: Value
    no_value: Value


NULLS = {  # MaltParser's -nv settings; () is the empty set, which gives the learner no symbol
    "one": Nulls("#null#", "#null#", "#null#"),
    "rootnode": Nulls("#null#", "#rootnode#", "#rootnode#"),
    "novalue": Nulls("#null#", "#rootnode#", "#novalue#"),
    "none": Nulls((), (), ()),
}


class Function(NamedTuple):
    """A function of the feature notation: its result type, its parameter types and its code."""

    result: str
    parameters: tuple[str, ...]
    body: Callable[..., Any]


def _table(
    module: object, result: str, parameters: tuple[str, ...], names: str
) -> dict[str, Function]:
    """Map each of the space-separated `names` to the feature function of that name in `module`.

    All these functions have the same `result` type and the same types of `parameters`.
    """
    return {n.rstrip("_"): Function(result, parameters, getattr(module, n)) for n in names.split()}


FUNCTIONS = {
    **_table(addresses, NODE, (NUMBER,), "stack input_ context"),
    **_table(addresses, NODE, (NODE,), "h lc rc lc2 rc2 ls rs pred succ"),
    **_table(attributes, VALUE, (NODE,), "p w d p2 lemma upos xpos morph feats mark"),
    **_table(attributes, VALUE, (NODE,), "lval rval llabels rlabels"),
    **_table(attributes, VALUE, (NODE, TEXT), "feat ahead"),
    **_table(attributes, VALUE, (NODE, NODE), "dist punct agree"),
    **_table(attributes, VALUE, (VALUE, NUMBER), "suffix prefix"),
    **_table(attributes, VALUE, (VALUE,), "lower shape case"),
    **_table(maltparser, NODE, (NUMBER,), "swapped lookahead rightcontext"),
    **_table(maltparser, NODE, (NODE,), "rdep2 anc panc ldesc rdesc pldesc prdesc"),
    **_table(maltparser, VALUE, (NODE,), "deprel position deps misc inputarcdir exists"),
    **_table(maltparser, VALUE, (NODE, NODE), "inputarc outputarc"),
    **_table(maltparser, VALUE, (NODE, NODE, TEXT), "distance"),
    **_table(maltparser, VALUE, (NODE, TEXT, TEXT), "numof"),
    **_table(maltparser, VALUE, (VALUE, TEXT), "split"),
}
READS_ROOT = ("exists", "numof", "inputarc", "outputarc")  # these treat node 0 like any node


def result_of(argument: Term | int | str) -> str:
    """Return the type of an argument: NODE (an address), VALUE (a feature), NUMBER or TEXT."""
    if isinstance(argument, Term):
        return VALUE if argument.name == AND else FUNCTIONS[argument.name].result
    return NUMBER if isinstance(argument, int) else TEXT


def compile_term(term: Term, nulls: Nulls) -> Callable[[Config], Any]:
    """Return a Python function that computes the term's value in a configuration.

    `nulls` gives the values to use when there is nothing to read. Numbers and quoted text are
    always the last arguments of a term.
    """
    inner = [compile_term(part, nulls) for part in term.arguments if isinstance(part, Term)]
    if term.name == AND:
        return lambda c: conjoin([feature(c) for feature in inner])
    constants = [part for part in term.arguments if not isinstance(part, Term)]
    result, parameters, body = FUNCTIONS[term.name]
    words_only = term.name not in READS_ROOT

    def structure(c: Config) -> int | None:
        node: int | None = body(c, *constants)
        return node

    def address(c: Config) -> int | None:
        node = inner[0](c)
        return None if node is None else body(c, node)

    def attribute(c: Config) -> Value:
        nodes = [find(c) for find in inner]
        if None in nodes:
            return nulls.no_node
        value = nulls.root if words_only and ROOT in nodes else body(c, *nodes, *constants)
        return nulls.no_value if value is None else value

    def mapping(c: Config) -> Value:
        value: Value = inner[0](c)
        if value in nulls:
            return value
        if isinstance(value, str):
            image: Value = body(value, *constants)
            return image
        images = (body(member, *constants) for member in value)
        return tuple(sorted({symbol for each in images for symbol in _members(each)}))

    if result == NODE:
        return address if inner else structure
    return attribute if parameters[0] == NODE else mapping


def conjoin(values: list[Value]) -> Value:
    """Join several feature values into one string, as `&` does in the feature notation.

    If any of the values is a set (stored as a tuple), return a set with one string for each
    combination of members.

    >>> conjoin(["NOUN", "det"]), conjoin(["NOUN", ("Def", "Sing")])
    ('NOUN~det', ('NOUN~Def', 'NOUN~Sing'))
    """
    joined = ["~".join(map(_escaped, symbols)) for symbols in product(*map(_members, values))]
    return joined[0] if all(isinstance(value, str) for value in values) else tuple(sorted(joined))


def _members(value: Value) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else value


def _escaped(symbol: str) -> str:
    """Escape each ~ in a feature value, so that it differs from the ~ that joins two values."""
    return symbol.replace("\\", "\\\\").replace("~", "\\~")
