import html
import re

import pytest

from malt_ref.render.pages.markdown import markdown_html
from malt_ref.systems import get_system
from malt_ref.teaching.assignments import NAMES
from malt_ref.teaching.assignments.cases import GradingOptions
from malt_ref.teaching.assignments.catalogue import built_in
from malt_ref.teaching.assignments.handouts import handout


def words(page):
    return html.unescape(re.sub("<[^>]+>", " ", page)).split()


@pytest.mark.parametrize(
    "name, system", [*((name, "arc-eager") for name in NAMES), ("oracle", "covington-projective")]
)
def test_a_brief_reads_as_in_a_real_markdown_reader(name, system):
    reader = pytest.importorskip("markdown_it").MarkdownIt().enable("table")
    text = handout(built_in(name), GradingOptions(get_system(system))).brief
    assert words(markdown_html(text)) == words(reader.render(text))


def test_blocks_need_no_blank_line_between_them():
    text = "# Depth\nDo this:\n* one\n  more\n* two\n```py title\nx\n\ny\n```\n| a"
    assert markdown_html(text).split("\n<") == [
        "<h2>Depth</h2>",
        "p>Do this:</p>",
        "ul><li>one   more</li><li>two</li></ul>",
        'pre tabindex="0">x\n\ny',
        "/pre>",
        "p>| a</p>",
    ]
