"""The Parse tab in a browser, and the links and history that all tabs share."""

import subprocess
from pathlib import Path

import malt_ref as malt

MARKUP = "<img/src=x/onerror=window.hit=1></script><script>window.hit=1</script>"
BIRDS = "sentence=Birds+sing&heads=2+0&labels=nsubj+root"
LIFTED = "What did you talk to him about?"


def test_the_downloads_are_those_of_the_command_line(lab, cli, program):
    lab.parse(LIFTED)
    assert "case|obl" not in lab.text(".mp-tree .arc:not(.later)")
    Path("text.txt").write_text(LIFTED)
    assert lab.download("CoNLL-U")[1].decode() == cli("parse", "sample:en.malt", "text.txt").out
    for button, to in ("SVG", "svg"), ("DOT", "dot"), ("TikZ", "tex"):
        drawn = cli("draw", "--text", LIFTED, "--to", to).out
        assert lab.download(button) == (f"what-did-you-talk-to.{to}", drawn.encode())
    last = lab.download("TikZ")
    lab.keys("ARROW_LEFT", "ARROW_LEFT")
    step = lab.download("TikZ")
    assert step[0].endswith("-arc-hybrid-step-15.tex")
    for name, content in last, step:
        Path(name).write_bytes(content)
        command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", name]
        subprocess.run(command, check=True, capture_output=True)
        assert b"talk" in subprocess.check_output([program("pdftotext"), name[:-3] + "pdf", "-"])

    lab.keys("ARROW_RIGHT", "ARROW_RIGHT")
    count = lab.text(".mp-count")
    lab.reload()
    assert lab.text(".mp-count") == count and "case|obl" not in lab.text(
        ".mp-tree .arc:not(.later)"
    )


def test_systems_models_and_keys(lab):
    text, toy = "My old friend gave the dog a bone.", malt.load("sample:en.malt")
    lab.parse(text)
    lab.keys("HOME")
    assert lab.text(".mp-count").startswith("Step 0 of")
    lab.keys("ARROW_RIGHT")
    assert "scores" in lab.text(".mp-sheet")
    lab.keys("SPACE")
    assert lab.text("[data-do=play]") == "Pause"

    lab.press("arc-eager")
    by_oracle = malt.derive(toy.parse(text)[0], "arc-eager").moves
    assert lab.moves() == list(map(str, by_oracle)) and lab.value("system") == "arc-eager"
    assert " ".join(move.kind for move in by_oracle) in lab.text(".compare .current")
    assert lab.run("return document.activeElement.textContent") == "arc-eager"

    lab.choose("model", "knn.malt")
    lab.click(lab.all(".mp-history tbody tr")[2])
    lab.press("Neighbours")
    assert "neighbours at" in lab.text(".mp-sheet")
    structures = lab.text(".mp-structures")
    lab.parse(f"{MARKUP}/NOUN barks/VERB")
    assert MARKUP in lab.text(".mp-tree") and lab.run("return window.hit") is None
    lab.back()
    assert (lab.value("sentence"), lab.text(".mp-structures")) == (text, structures)


def test_the_screen_follows_the_address(lab):
    first = lab.value("sentence"), lab.moves()
    lab.follow(f"tab=parse&{BIRDS}&system=arc-standard&root=none")
    assert "Birds" in lab.text(".mp-tree") and lab.menu("system")[1] == "arc-standard, root: none"
    lab.back()
    assert (lab.link, lab.value("sentence"), lab.moves()) == ("", *first)

    entries = lab.run("return history.length")
    for refused in " ", "a " * 101:
        lab.parse(refused)
        assert "Error: " in lab.text(".error") and not lab.all(".mp-tree, .compare, .downloads")
    assert (lab.link, lab.run("return history.length")) == ("", entries)

    for tab in "parse", "play":
        lab.follow(f"tab={tab}&{BIRDS}")
        assert lab.all(".malt-arcs")
        lab.follow(f"tab={tab}&{BIRDS}&system=arc-hybrid&moves=XX")
        assert "illegal" in lab.text(".error") and "NA" not in lab.text(".error")
        assert not lab.all(".malt-arcs")


def test_nothing_else_is_shown_while_python_starts(browser, page):
    lab = browser
    # One script reads both, since Python could start between two calls.
    read = "return ['#status', 'main'].map((name) => document.querySelector(name).innerText)"
    for link in (
        f"tab=parse&{BIRDS}",
        f"tab=play&{BIRDS}",
        "tab=assignments&assignment=oracle&system=arc-hybrid",
    ):
        lab.open(f"{page}#{link}", settle=False)
        starting, seen = lab.run(read)
        assert starting and not any(text in seen for text in ("Step ", "Build this", "Time: "))
    assert (lab.value("assignment"), lab.value("system")) == ("oracle", "arc-hybrid")
    assert "arc-hybrid" in lab.one("article").text


def test_a_page_that_limits_hints_does_not_show_the_moves_of_an_exercise(browser, own_page, cli):
    lab, [first, second, *_] = browser, malt.read("sample:sv.conllu")
    cli("train", "sample:sv.conllu", "--learner", "knn", "-o", "sv.malt")
    lab.open(own_page("--model", "sv.malt", "--treebank", "sample:sv.conllu", "--hints", "none"))
    assert lab.value("sentence") == str(first) and not lab.all(".malt-player, .compare")
    lab.parse(str(second))
    Path("text.txt").write_text(str(second), encoding="utf-8")
    assert lab.download("CoNLL-U")[1].decode() == cli("parse", "sv.malt", "text.txt").out

    for tree in "", "&sentence=Birds+sing+loudly&heads=2+0+2":
        lab.follow(f"tab=play&help=rule&moves=SH{tree}")
        lab.press("Shift")
        assert "SH SH" in lab.text(".made") and not lab.text(".verdict")
        lab.follow(lab.link.replace("tab=play", "tab=parse"))
        assert "no moves" in lab.text(".said") and not lab.all(".malt-player, .compare")
    lab.parse("Hunden sover.")
    assert lab.moves() and lab.all(".compare")


def test_a_page_has_only_the_chosen_tabs_and_starts_with_the_chosen_system(browser, own_page, cli):
    lab = browser
    cli("train", "sample:sv.conllu", "--learner", "knn", "-o", "sv.malt")
    lab.open(own_page("--tabs", "play,parse", "--system", "swap", "--model", "sv.malt"))
    assert lab.texts("[role=tab]") == ["Play", "Parse"]
    assert lab.all(".goal") and lab.value("system") == "swap"
    lab.tab("parse")
    assert lab.value("sentence") == "" and "Type a sentence" in lab.text(".said")
    lab.parse("Hunden sover.")
    assert "The oracle of swap" in lab.text(".said")
    lab.follow("tab=train")
    assert "does not have" in lab.text("#notice")
