import html
import re

import pytest

from malt_ref.render.pages.markdown import markdown_html
from malt_ref.systems import get_system
from malt_ref.teaching.assignments import NAMES
from malt_ref.teaching.assignments.cases import GradingOptions
from malt_ref.teaching.assignments.handouts import handout


def words(page):
    return html.unescape(re.sub("<[^>]+>", " ", page)).split()


@pytest.mark.parametrize(
    "name, system", [*((name, "arc-eager") for name in NAMES), ("oracle", "covington-projective")]
)
def test_a_brief_reads_as_in_a_real_markdown_reader(name, system):
    reader = pytest.importorskip("markdown_it").MarkdownIt().enable("table")
    (_, text), _ = handout(name, GradingOptions(get_system(system)))
    assert words(markdown_html(text)) == words(reader.render(text))
