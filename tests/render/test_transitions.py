import json
from dataclasses import replace

import pytest

from malt_ref import derive
from malt_ref.render.content.configuration import word_names
from malt_ref.render.output.transition_table import transition_table, transitions
from tests.render.samples import AWKWARD, FAN, HEARING, NEWS, ODD, Repair
from tests.trees import tree


def test_a_row_holds_a_move_and_the_configuration_after_it():
    table = transition_table(derive(tree([2, 0], ["det", "root"], ["a", "cat"])))
    assert table.columns == ("step", "move", "stack", "buffer", "new arc")
    assert table.rows == (
        (0, "", "[ROOT]", "[a cat]", ""),
        (1, "SH", "[ROOT a]", "[cat]", ""),
        (2, "LA+det", "[ROOT]", "[cat]", "cat → a"),
        (3, "RA+root", "[ROOT cat]", "[]", "ROOT → cat"),
    )


def test_context_and_errors_get_columns_when_there_are_some():
    assert "context" in transition_table(derive(HEARING, "covington-nonprojective")).columns
    against = replace(derive(tree([2, 0, 2])), gold=tree([3, 0, 2], ["l1", "root", "obj"]))
    errors = [row[-1] for row in transition_table(against).rows if row[-1]]
    assert errors == ["gold head: w3", "gold label: obj"]


def test_long_lists_are_cut_unless_asked():
    derivation = derive(FAN)
    assert transition_table(derivation).rows[0][3].endswith("…]")
    assert transition_table(derivation, full=True).rows[0][3].endswith("w40]")


def test_only_repeated_words_are_numbered():
    sentence = tree([0, 1, 1, 1], forms=["a", "b", "a", "ROOT"])
    assert word_names(sentence) == ["ROOT(0)", "a(1)", "b", "a(3)", "ROOT(4)"]


def test_json_holds_every_configuration():
    derivation = derive(HEARING, "swap")
    data = json.loads(transitions(derivation, "json"))
    for held, c in zip([data["initial"], *data["steps"]], derivation.configs, strict=True):
        assert (held["stack"], held["buffer"]) == (list(c.stack), list(c.buffer))
    assert data["heads"] == list(HEARING.heads[1:])
    assert data["steps"][2]["arcs"] == [{"head": 2, "dependent": 1, "label": "det"}]
    assert json.loads(transitions(derive(ODD), "json"))["words"] == AWKWARD


def test_a_move_may_build_several_arcs():
    assert transition_table(derive(NEWS, Repair)).rows[1][4].count("ROOT →") == 9


def test_markdown_shows_words_as_written():
    markdown = pytest.importorskip("markdown_it").MarkdownIt("commonmark").enable("table")
    tokens = markdown.parse(transitions(derive(ODD), "markdown"))
    parts = [part for token in tokens for part in token.children or ()]
    assert {part.type for part in parts} == {"text", "strong_open", "strong_close"}
    assert {f"RA+{word}" for word in AWKWARD} <= {part.content for part in parts}
