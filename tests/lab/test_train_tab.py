"""The Train tab in a browser."""

import re
from pathlib import Path

import malt_ref as malt

SAMPLE = malt.read("sample:en-test.conllu")
TWO = "p(stack[0])\np(input[0])"


def treebank(trees):
    malt.write(trees, "scratch.conllu")
    return Path("scratch.conllu").read_bytes()


def last_run(lab):
    return lab.texts(".runs tr:last-child td")


def test_runs_are_kept_with_their_features(lab):
    lab.tab("train")
    lab.choose("learner", "perceptron")
    lab.fill("options", "-i 1000")
    lab.press("Train", settle=False)
    lab.wait(lambda: "epochs" in lab.text(".said"))
    lab.tab("parse")  # another Python answers meanwhile
    lab.parse("Birds sing.")
    assert "Birds" in lab.text(".mp-tree")
    lab.tab("train", settle=False)
    lab.press("Cancel")
    assert lab.text(".said") == "Cancelled."

    lab.fill("options", "")
    lab.choose("named", "phi1")
    phi1 = lab.code()
    lab.choose("learner", "knn")
    lab.choose("system", "arc-hybrid")
    assert (lab.value("named"), lab.code()) == ("phi1", phi1)
    lab.choose("treebank", "sample:en-test.conllu")
    lab.write("p(stack[0])\np(inptu[0])")
    lab.press("Train")
    assert "features:2:" in lab.text(".error")
    for features in TWO, TWO.replace("p(", "w("):
        lab.write(features)
        lab.press("Train")
    table = lab.texts(".runs td")
    assert "edited in run 1 (2)" in table and "edited in run 2 (2)" in table

    lab.reload()
    assert (lab.texts(".runs td"), lab.code()) == (table, features)
    lab.choose("system", "swap")
    lab.press("Run 1")
    lab.press("Restore its settings")
    assert (lab.code(), lab.value("system")) == (TWO, "arc-hybrid")

    word = lab.texts(".errors .link b")[0]
    lab.click(".errors .link")
    assert re.search(f"{re.escape(word)}|out of reach", lab.text(".mp-error"))
    assert lab.value("model") == "run-1.malt"
    link, expected = lab.link, lab.texts(".mp-move, .mp-error")
    lab.tab("train")
    lab.press("Delete run")
    assert lab.texts(".runs .link") == ["Run 2"]
    lab.follow(link)  # as for someone who does not have the run
    lab.reload()
    assert "is not in this page" in lab.text(".said")
    assert lab.texts(".mp-move, .mp-error") == expected


def test_no_file_is_used_until_it_has_a_role(lab):
    def give(name, role):
        lab.choose(lab.all(".files .role")[lab.texts(".files b").index(name)], role)

    lab.tab("train")
    long = malt.sentence(["a"] * 109, [0] + [1] * 108, ["root"] + ["x"] * 108, ["X"] * 109)
    lab.drop({"sv-dev.conllu": treebank(SAMPLE[:20]), "sv-test.conllu": treebank([long])})
    lab.press("Train")
    assert "choose a role for sv-dev.conllu and sv-test.conllu" in lab.text(".error")
    assert not lab.all(".runs")
    give("sv-test.conllu", "test")
    give("sv-dev.conllu", "train")
    lab.press("Train")
    assert last_run(lab)[7:9] == ["sv-dev.conllu (20)", "sv-test.conllu (1)"]
    assert "109 words" in lab.text(".errors") and not lab.all(".errors .link")

    for count in 30, 40:  # the student corrects the file, and chooses it again
        Path("gzip.py").write_bytes(treebank(SAMPLE[:count]))
        lab.one("[name=file]").send_keys(str(Path("gzip.py").resolve()))
        lab.wait(lambda text=f"{count} sentences": text in lab.text(".files"))
    assert lab.value("treebank") == "sv-dev.conllu"
    lab.choose("treebank", "gzip.py")
    lab.reload()
    lab.press("Train")
    assert last_run(lab)[7:9] == ["gzip.py (40)", "sv-test.conllu (1)"]

    lab.drop({"svenska": malt.sample("sv.conllu").read_text("utf-8").encode("latin-1")})
    assert re.search("Error: svenska:.*“Encoding”", lab.text(".files"))
    assert "--" not in lab.text(".files")
    lab.one(".files li:last-child input").send_keys("latin-1\t")
    lab.wait(lambda: "8 sentences" in lab.text(".files"))


def test_a_teachers_files_train_on_the_first_press(browser, own_page):
    lab = browser
    lab.open(own_page("--treebank", "sample:sv.conllu", "--tabs", "train"))
    lab.press("Train")
    assert last_run(lab)[7:9] == ["sv.conllu (7)", "kept out of training (1)"]

    text = malt.sample("sv.conllu").read_text("utf-8")
    for name in "a.conllu", "b.conllu", "c.conllu":
        Path(name).write_text(text, encoding="latin-1")
    files = "--treebank", "a.conllu", "--treebank", "b.conllu", "--test", "c.conllu"
    lab.open(own_page(*files, "--encoding", "latin-1", "--system", "swap", "--tabs", "train"))
    lab.press("Train")
    assert [last_run(lab)[k] for k in (4, 7, 8)] == ["swap", "a.conllu (8)", "c.conllu (8)"]
    assert "b.conllu" in lab.menu("treebank")[0]


def test_a_network_shows_its_loss_and_explains_its_moves(browser, own_page):
    malt.write(malt.read(malt.sample("en-train.conllu"))[:40], "small.conllu")
    lab = browser
    lab.open(own_page("--treebank", "small.conllu", "--tabs", "train,parse"))
    lab.choose("learner", "neural")
    assert "dense-buffer" in lab.menu("named")[1] and not lab.all(".loss")
    lab.fill("options", "-h 12 -d 4 -i 5")
    lab.press("Train")
    first, last = map(float, re.findall(r"\d+\.\d+", lab.text(".loss figcaption")))
    assert last < first and len(lab.one(".loss polyline").get_attribute("points").split()) > 2
    lab.click(".errors button.link")
    lab.wait(lab.moves)
    assert all(title in lab.text("#parse") for title in ("Softmax: ", "Blanked: ", "Similar: "))
