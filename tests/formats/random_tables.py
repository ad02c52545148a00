"""Write trees as tables in random layouts, with extra columns and headers in several languages."""

import csv
import io

import malt_ref as malt
from malt_ref.graph import Sentence

TREES = malt.read(malt.sample("en-train.conllu"))

USUAL = {
    "id": ["ID", "#", "No.", "token_id"],
    "form": ["FORM", "word", "Token"],
    "lemma": ["Lemma"],
    "upos": ["UPOS", "pos", "Part of speech"],
    "head": ["HEAD", "Parent", "governor"],
    "label": ["DEPREL", "Label", "relation"],
    "sentence": ["sentence", "sent_id", "Sentence #"],
}
FOREIGN = {
    "id": ["Nummer", "numéro", "序号"],
    "form": ["Wort", "mot", "词", "ORD", "слово"],
    "lemma": ["Grundform", "lemme"],
    "upos": ["Wortart", "catégorie", "词性", "ORDKLASS"],
    "head": ["Kopf", "tête", "HUVUD"],
    "label": ["Funktion", "fonction", "关系"],
    "sentence": ["Satz", "phrase", "s"],
}
# The value of each extra column, from the random numbers, the row's number and the word.
EXTRAS = {
    "row": lambda rng, row, word: row,
    "line": lambda rng, row, word: row + 1,
    "notes": lambda rng, row, word: rng.choice(["", "", "", "ok", "check", "not sure"]),
    "gloss": lambda rng, row, word: word.form[::-1].lower() + "a",
    "frequency": lambda rng, row, word: rng.randrange(1, 500),
    "length": lambda rng, row, word: len(word.form),
    "checked": lambda rng, row, word: rng.randrange(2),
    "score": lambda rng, row, word: round(rng.random(), 2),
    "annotator": lambda rng, row, word: "Kim",
}
AWKWARD = ["1", "2", "0", "#", ",", '"', ";", "_", "root", "NOUN", "word", "head", "it's", "1-2"]


def random_trees(rng):
    """Return a few sample trees. Some get random arcs, and some words are like other cells."""
    trees = []
    for tree in rng.sample(TREES, rng.choice([1, 1, 2, 5, 40])):
        order = rng.sample(range(1, len(tree) + 1), len(tree))
        heads = {node: rng.choice(order[:k] or [0]) for k, node in enumerate(order)}
        if rng.random() < 0.5:
            labels = [None, *("dep" if heads[node] else "root" for node in sorted(heads))]
            tree = tree.with_arcs([None, *map(heads.get, sorted(heads))], labels)
        words = [w._replace(form=rng.choice(AWKWARD)) if rng.random() < 0.05 else w for w in tree]
        trees.append(Sentence(words))
    return trees


def random_table(rng, names):
    """Return random trees, the columns of a table that holds them, and that table's text.

    `names` has the names that the header may use, or is None for a table with no header.
    """
    trees = random_trees(rng)
    chances = {"form": 1, "head": 0.8, "sentence": 0.3}
    roles = [role for role in USUAL if rng.random() < chances.get(role, 0.6)]
    roles = [role for role in roles if role != "label" or "head" in roles]
    roles += [] if {"head", "upos"} & {*roles} else ["upos"]
    if rng.random() < 0.4:
        rng.shuffle(roles)
    separator = rng.choice("\t\t,; ")
    for extra in rng.sample(sorted(EXTRAS), rng.choice([0, 0, 1, 2])):
        if extra != "notes" or separator != " ":
            at = 0 if extra in ("row", "line") else rng.choice([len(roles), len(roles), 1, 0])
            roles.insert(at, extra)
    rows, count = [], 0
    if names:
        header = [rng.choice(names.get(role, [role])) for role in roles]
        header = [name.replace(" ", "_") if separator == " " else name for name in header]
        rows += [*rng.choice([[], [], [["Homework"]], [["Homework"], []]]), header]
    breaks = not {"id", "sentence"} & {*roles} or rng.random() < 0.5
    prefix = rng.choice(["", "", "s"])
    for number, tree in enumerate(trees, 1):
        for node, word in enumerate(tree, 1):
            cells = {"id": node, "sentence": f"{prefix}{number}", **word._asdict()}
            cells |= {name: value(rng, count, word) for name, value in EXTRAS.items()}
            rows.append([str(cells[role]) for role in roles])
            count += 1
        rows += [[]] if breaks else []
    if separator == " " or (separator == "\t" and rng.random() < 0.7):
        return trees, roles, "".join(separator.join(row) + "\n" for row in rows)
    width, text = len(roles) + rng.choice([0, 0, 2]), io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    padded = (row + [""] * (width - len(row)) for row in rows)
    csv.writer(text, delimiter=separator, quoting=quoting).writerows(padded)
    return trees, roles, text.getvalue()


def contents(sentences, roles):
    """Return each word's form, head, tag and label, as far as a table has those columns."""

    def values(word):
        tag = word.upos if word.upos != "_" else word.xpos
        return {"form": word.form, "head": word.head, "upos": tag, "label": word.label}

    return [
        [[x if role in roles else None for role, x in values(word).items()] for word in sentence]
        for sentence in sentences
    ]
