"""The Play tab in a browser."""

import malt_ref as malt
from malt_ref.lab import links

# A link as the first release of the lab wrote it.
RELEASED = (
    "tab=play&sentence=Birds+sing&heads=2+0&labels=nsubj+root&tags=NOUN+VERB&system=arc-standard"
    "&root=none&help=arc&moves=SH"
)


def test_a_game(lab, cli):
    lab.tab("play")
    lab.choose("tree", "8")
    lab.click(".goal")
    lab.keys("l")
    assert "Left-Arc is illegal" in lab.text(".objection")
    lab.keys(*"slss")
    expected = cli("check", "sample:economic-news.conllu", "--moves", "SH LA SH SH").out
    assert lab.text(".verdict").splitlines()[:4] == expected.splitlines()[:4]
    lab.choose("help", "verdict")
    assert lab.text(".verdict") == "Move 4, SH, is wrong."
    lab.press("Undo")
    assert lab.text(".verdict") == "SH is right."

    lab.run("arguments[0].focus()", lab.one("[name=system]"))
    lab.keys("swap")
    assert lab.value("system") == "swap" and "system=swap" in lab.link and not lab.text(".made")

    lab.follow(RELEASED)
    assert lab.menu("system")[1] == "arc-standard, root: none" and lab.text(".made").endswith("SH")
    lab.choose("system", "arc-eager")
    assert "root=" not in lab.link
    for move in "Shift", "Left-Arc", "Right-Arc", "Shift", "Left-Arc":
        lab.press(move)
    assert lab.text(".feedback").strip() == "Right: the gold tree, in 3 moves."


def test_a_drawing_is_kept(lab):
    def draw(head, dependent, label=""):
        lab.fill("label", label)
        lab.press(head)
        lab.press(dependent)

    def labels():
        return sorted(filter(None, lab.texts("#drawing .arc text")))

    lab.tab("play")
    lab.press("Draw your own")
    lab.fill("words", "Birds sign")
    lab.keys("ENTER")
    draw("ROOT", "sign", "root")
    draw("sign", "Birds", "nsubj")
    lab.fill("words", "Small Birds sing.")
    lab.keys("ENTER")
    lab.reload()
    assert lab.value("words") == "Small Birds sing." and labels() == ["nsubj", "root"]
    assert lab.texts("#drawing .word") == ["ROOT", "Small", "Birds", "sing", "."]
    lab.press("Undo")
    assert (lab.value("words"), labels()) == ("Birds sign", ["nsubj", "root"])
    lab.fill("words", "Birds sign.")
    lab.keys("ENTER")
    assert labels() == ["nsubj", "root"]
    draw("sign", ".", "punct")
    lab.press("Play this tree")

    lab.press("Draw your own")
    draw("sign", "Birds", "subject")
    lab.press("Play this tree")
    lab.reload()
    titles, chosen = lab.menu("tree")
    assert titles[-2:] == ["Drawing 1. Birds sign .", chosen] and chosen.startswith("Drawing 2")
    for number, label in (len(titles) - 2, "nsubj"), (len(titles) - 1, "subject"):
        lab.choose("tree", "0")
        lab.choose("tree", str(number))
        assert label in lab.text(".goal")
    lab.press("Delete drawing")
    assert lab.menu("tree")[0] == titles[:-1]

    lab.press("Draw your own")
    lab.follow(RELEASED)
    assert "sing" in lab.text(".goal") and not lab.all("#drawing")


def test_on_a_phone_the_verdict_is_in_view_and_the_buttons_do_not_move(browser, page):
    lab = browser
    tree = next(tree for tree in malt.read("sample:en-test.conllu") if len(tree) == 12)
    fields = "&".join(f"{name}={value}" for name, value in links.fields(tree).items())
    lab.open_on_a_phone(f"{page}#tab=play&{fields}")
    buttons = lab.box(".moves")
    for move in "Right-Arc", "Right-Arc", "Shift", "Left-Arc":
        lab.press(move)
        verdict = lab.box(".feedback")
        assert lab.all(".verdict.wrong") and lab.box(".moves") == buttons and lab.fits()
        assert lab.box(".progress")["bottom"] - 1 <= verdict["top"] < verdict["bottom"]
        assert verdict["bottom"] <= buttons["top"] < buttons["bottom"] <= 720
