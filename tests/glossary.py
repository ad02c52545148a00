"""`python -m tests.glossary` links each page's first use of a term to the glossary.

A term is a heading of docs/glossary.md, or one of its `OTHER_FORMS`. Uses in code, in headings and
in other links do not count. Read the result: if a word was meant in another sense, change the word
or list it in `OTHER_SENSES`.
"""

import os
import re
from pathlib import Path

from tests.pages import PROJECT, anchor_of

GLOSSARY = PROJECT / "docs/glossary.md"
# The briefs of the assignments are handed out alone, so they have no links.
PAGES = [
    page
    for pattern in ("README.md", "docs/**/*.md", "tutorials/*.md")
    for page in sorted(PROJECT.glob(pattern))
    if page != GLOSSARY
]
OTHER_FORMS = {
    "projective": "non-projective|non-projectivity|projectivity",
    "planar": "two-planar",
    "lifting": "lifted|lowering",
    "tag": "tagger",
    "dev-set": "development set",
    "oracle": "static oracle",
    "k-nn": "IB1|memory-based learning",
    "information-gain": "gain ratio",
    "svm": "support vector machine|support vector|pairwise classifier",
    "smo": "KKT conditions",
    "margin": "runner-up",
    "mcnemars-test": "McNemar",
    "plain-version": "plain code",
}
# For a page: the entries whose word it first uses in another sense, as in "the head of a phrase".
OTHER_SENSES = {
    "docs/head-rules.md": "head",
    "docs/inside/rerun.md": "head",
    "docs/marking.md": "guide",
    "docs/inside/methods.md": "loss",
    "tutorials/10-the-default-parser.md": "loss",
}

NOT_PROSE = re.compile(
    r"^(```+).*?^\1$|`[^`\n]*`|^#[^\n]*|<!-- (\w+) -->.*?<!-- /\2 -->|<summary>.*?</summary>"
    r"|<[^>\n]*>|^\|[^\n]*\n\|[-:|]+$|!?\[(?:`[^`\n]*`|[^\[\]`])*\]\([^)]*\)|\"[^\"\n]*\"",
    re.MULTILINE | re.DOTALL,
)


def terms():
    """Return the anchor of the glossary entry for each form of each term, in lower case."""
    headings = re.findall(r"^### (.*)", GLOSSARY.read_text(encoding="utf-8"), re.MULTILINE)
    entries = {anchor_of(heading): heading for heading in headings}
    forms = {
        form: anchor
        for anchor, heading in entries.items()
        for form in (heading, *OTHER_FORMS.get(anchor, heading).split("|"))
    }
    return {form.lower(): anchor for form, anchor in forms.items()}


def linked(page):
    """Return a page's text, with the first use of each term linked to the glossary."""
    anchors = terms()
    address = Path(os.path.relpath(GLOSSARY, page.parent)).as_posix()
    text = page.read_text(encoding="utf-8")
    text = re.sub(rf"\[([^\[\]]*)\]\({re.escape(address)}#[^)]*\)", r"\1", text)
    prose = NOT_PROSE.sub(lambda found: "\0" * len(found[0]), text)
    longest_first = "|".join(sorted(anchors, key=len, reverse=True)).replace(" ", r"\s")
    first = {}
    for use in re.finditer(rf"(?<![\w-])({longest_first})s?(?![\w-])", prose, re.IGNORECASE):
        first.setdefault(anchors[" ".join(use[1].lower().split())], use)
    skipped = OTHER_SENSES.get(page.relative_to(PROJECT).as_posix(), "").split()
    for anchor, use in reversed(first.items()):
        if anchor not in skipped:
            text = f"{text[: use.start()]}[{use[0]}]({address}#{anchor}){text[use.end() :]}"
    return text


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(linked(page), encoding="utf-8")
