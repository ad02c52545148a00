"""Tests of the commands `eval` and `compare`."""

import json

import pytest

from malt_ref import formats
from tests.trees import tree


@pytest.fixture
def files(tmp_path):
    def write(name, *sentences):
        formats.write(sentences, tmp_path / name)
        return tmp_path / name

    return write


def test_json_gives_percentages(cli, files):
    gold, parsed = files("g", tree([2, 0, 2, 3])), files("p", tree([2, 0, 2, 2]))
    facts = json.loads(cli("eval", gold, parsed, "--json", "--by", "label").out)
    assert (facts["uas"], facts["las"], facts["punct"]) == (75, 75, "include")
    assert facts["by_label"][0]["label"] == "l1"


@pytest.mark.parametrize("by", ["label", "length", "distance", "confusion"])
def test_each_breakdown_follows_the_scores(cli, files, by):
    gold = files("g", tree([2, 0]))
    status, out, _ = cli("eval", gold, gold, "--by", by, "--punct", "exclude")
    overall, breakdown = out.split("\n\n")
    assert status == 0 and "punctuation excluded" in overall and by[1:] in breakdown


def test_the_first_difference_is_named_in_both_files(cli, files):
    gold = files("g", tree([0]), tree([2, 0]))
    parsed = files("p", tree([0]), tree([2, 0], forms=["w1", "other"]))
    status, out, err = cli("eval", gold, parsed)
    assert (status, out) == (2, "")
    assert err.startswith(f"{parsed}:4: word 2 of sentence 2") and f"{gold}:4" in err


def test_scoring_through_a_shipped_map(cli, files):
    gold = files("g", tree([2, 0, 2], ["NP-SBJ", "ROOT", "ADVP"]))
    parsed = files("p", tree([2, 0, 2], ["S-SBJ", "ROOT", "PP"]))
    assert (
        json.loads(cli("eval", gold, parsed, "--label-map", "b-to-g", "--json").out)["las"] == 100
    )


def test_standard_input_serves_only_one_file(cli):
    assert "only one" in cli("eval", "-", "-").err


def test_compare(cli, files):
    gold, worse = files("g", *[tree([2, 0])] * 8), files("w", *[tree([0, 0])] * 8)
    test = json.loads(cli("compare", gold, gold, worse, "--json").out)["uas"]
    assert (test["a"], test["b"], test["only_a"], test["only_b"]) == (100, 50, 8, 0)
    assert test["p"] == pytest.approx(2 / 2**8)
    lines = cli("compare", gold, worse, gold).out.splitlines()
    rows = {line.split()[0]: line.split()[-1] for line in lines if "B - A" in line}
    assert (rows["UAS"], rows["RA"]) == ("B", "neither")


@pytest.mark.parametrize("count", [1, 3])
def test_compare_checks_the_length_of_both_parses(cli, files, count):
    gold, odd = files("g", *[tree([0])] * 2), files("o", *[tree([0])] * count)
    for pair in (gold, odd), (odd, gold):
        status, _, err = cli("compare", gold, *pair)
        assert status == 2 and "ends before sentence" in err
