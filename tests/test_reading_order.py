"""The files that a new reader starts with stay short."""

import re

from tests.pages import PROJECT

PAGE = PROJECT / "docs/inside/README.md"


def test_the_ten_files_of_the_reading_order_have_at_most_1200_lines():
    text = PAGE.read_text(encoding="utf-8").partition("## Reading order")[2].partition("\n## ")[0]
    files = re.findall(r"^\| \d+ \| \[.*?\]\((.*?)\)", text, re.MULTILINE)
    assert len(files) == 10
    assert sum((PAGE.parent / file).read_bytes().count(b"\n") for file in files) <= 1200
