import re

from hypothesis import given
from hypothesis import strategies as st

from malt_ref import derive, write
from malt_ref.render.output.terminal import arcs_text, config_text
from malt_ref.render.text import width
from tests.render.samples import AWKWARD, CHINESE, FAN, HEARING, HEBREW, NEWS, ODD, graphs
from tests.trees import all_heads, tree, trees


def cells(line):
    """The line with one character for each cell that it fills."""
    return "".join(c * width(c) for c in line)


def test_a_short_tree_goes_across():
    assert arcs_text(tree([2, 0, 2], ["nsubj", "root", "obj"], ["We", "parse", "trees"])) == (
        "  ╭────root────╮\n"
        "  │   ╭─nsubj─╮│╭─obj─╮\n"
        "  │   ▼       │▼│     ▼\n"
        "ROOT We      parse  trees\n"
        "     T1       T2     T3"
    )


def test_a_long_tree_goes_down():
    lines = arcs_text(FAN).splitlines()
    assert len(lines) == 41
    assert re.search(r"► 40 w40 +T0 +l1 ← 1$", lines[-1])


def test_going_down_each_head_has_a_vertical_line():
    lines = arcs_text(tree([2, 0, 2]), columns=0).splitlines()
    assert [line[:3] for line in lines] == ["●··", "│╭►", "╰●►", " ╰►"]


def read_down(picture):
    """Read the heads from a vertical diagram: left from each arrow, then up or down to a dot."""
    rows = [
        re.match(r"[^\d]*", line)[0] for line in picture.splitlines() if "-projective" not in line
    ]
    heads = []
    for y, row in enumerate(rows[1:], 1):
        [x] = [x for x, cell in enumerate(row) if cell in "╭├╰"]
        assert re.fullmatch("[─│●]*► +", row[x + 1 :])
        dots = []
        for way, leaves in (-1, "│├╰"), (+1, "│├╭"):
            at = y
            while rows[at][x] in leaves:
                at += way
            if rows[at][x] == "●":
                dots.append(at)
        [head] = dots
        heads.append(head)
    return heads


def read_across(picture):
    """Read the heads from a horizontal diagram: up from each arrow, along, and down to a word."""
    *rows, words, _ = [line for line in picture.splitlines() if "-projective" not in line]
    spans = [word.span() for word in re.finditer(r"\S+", words)]

    def word_at(x):
        return min(range(len(spans)), key=lambda k: max(spans[k][0] - x, x + 1 - spans[k][1]))

    heads = {}
    for tip in (x for x, cell in enumerate(rows[-1]) if cell == "▼"):
        row = next(row for row in rows[-2::-1] if row[tip] != "│")
        way = {"╭": +1, "╮": -1}[row[tip]]
        x = tip + way
        while row[x] not in "╭╮├┤┬":
            x += way
        heads[word_at(tip)] = word_at(x)
    return [heads[node] for node in sorted(heads)]


def test_every_small_tree_can_be_read_back():
    for heads in (heads for n in range(1, 6) for heads in all_heads(n)):
        assert read_down(arcs_text(tree(heads), columns=0)) == list(heads)


@given(trees(30), st.sampled_from([0, 60]))
def test_any_tree_can_be_read_back(sentence, columns):
    wide = tree(sentence.heads[1:], forms=["w" * 30] * (len(sentence) + 1))
    assert read_across(arcs_text(wide, columns=10_000)) == list(sentence.heads[1:])
    if "►" in (down := arcs_text(wide, columns=columns)):
        assert read_down(down) == list(sentence.heads[1:])


def test_right_to_left_words_are_isolated_among_brackets():
    stack, buffer = config_text(derive(HEBREW, "arc-standard").configs[1]).splitlines()
    assert stack == "stack   [ROOT(0) \u2068החתול\u2069(1)]"
    assert buffer == "buffer  [\u2068שתה\u2069(2) \u2068חלב\u2069(3)]"


def test_right_to_left_words_get_a_line_each():
    assert len(arcs_text(tree([0, 1, 1], forms=["שלום", "עולם", "יפה"])).splitlines()) == 4


def test_arrows_stand_over_wide_and_combining_words():
    combining = tree([2, 0, 2], forms=["e\u0301e\u0301e\u0301", "a\u030a", "o\u0308l"])
    for sentence in CHINESE, combining:
        *_, arrows, words, _ = map(cells, arcs_text(sentence).splitlines())
        spans = [word.span() for word in re.finditer(r"\S+", words)][1:]
        tips = [x for x, c in enumerate(arrows) if c == "▼"]
        assert len(tips) == len(sentence)
        assert all(start - 1 <= x <= end for x, (start, end) in zip(tips, spans))


@given(graphs() | trees())
def test_every_arc_keeps_its_arrow_and_its_label(value):
    arcs = getattr(value, "graph", value).arcs
    across = arcs_text(value, columns=10_000)
    assert across.count("▼") == len(arcs)
    assert all(f"─{arc.label}─" in across for arc in arcs if arc.label)
    assert arcs_text(value, columns=0).count("←") == len(arcs)


def test_marks_are_listed_in_words():
    assert arcs_text(HEARING).endswith("non-projective arc: hearing(2) → issue(7)")
    assert arcs_text(tree([0, 1]), tree([0, 0])).endswith("missed: ROOT(0) → w2(2)")


def test_words_stay_as_written_but_cannot_control_a_terminal():
    assert all(word in arcs_text(ODD) for word in AWKWARD)
    assert r"\x1b[2J" in arcs_text(tree([0], forms=["\x1b[2J"]))


def test_a_configuration_at_a_glance():
    c = derive(HEARING, "covington-nonprojective").configs[12]
    assert repr(c).splitlines() == [
        "stack   [ROOT(0) A(1) hearing(2) is(3)]",
        "context [scheduled(4)]",
        "buffer  [issue(7) today(8) .(9)]",
    ]
    assert config_text(derive(NEWS).configs[0], 40).endswith("[Economic(1) news(2) had(3) …]")


def test_no_message_lets_a_right_to_left_word_reverse_an_arrow(cli, tmp_path):
    forms = [word.form for word in HEBREW]
    write([HEBREW, tree([3, 0, 2], forms=forms)], path := tmp_path / "he.conllu")
    for command in ["check", "--moves", "SH SH"], ["derive", "--sentence", 2], ["derive"]:
        said = "".join(cli(command[0], path, *command[1:])[1:])
        lines = [line for line in said.splitlines() if "→" in line]
        assert lines and not re.search("[א-ת]", re.sub("\u2068.*?\u2069", "", " ".join(lines)))
