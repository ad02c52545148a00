"""Converts Markdown to HTML. It supports the common forms that an assignment's brief uses."""

import re
from html import escape

_ITEM = r"(?:[-*+]|\d+\.) "
# A block is fenced code, a heading, or a list or other lines up to a blank line or another block.
BLOCK = re.compile(
    rf"""^```[^\n]*\n(?P<code>.*?)^```[ ]*$ | ^\#+[ ][^\n]*
    | ^{_ITEM.replace(" ", "[ ]")} [^\n]* (?:\n (?!```|\#+[ ]) [^\n]+)*
    | ^[^\n]+ (?:\n (?!```|\#+[ ]|(?:[-*+]|1\.)[ ]) [^\n]+)*""",
    re.MULTILINE | re.DOTALL | re.VERBOSE,
)
ITEM = re.compile(f"^{_ITEM}", re.MULTILINE)
SPAN = re.compile(r"\\(?P<sign>\W)|`(?P<code>[^`]+)`|\*\*(?P<b>.+?)\*\*|\*(?P<i>\w[^*]*)\*")


def markdown_html(text: str) -> str:
    r"""Convert Markdown to HTML: headings, paragraphs, lists, tables, code, bold and italics.

    >>> print(markdown_html("# A <title>\n\n- `a*b` is *one*\n- two"))
    <h2>A &lt;title&gt;</h2>
    <ul><li><code>a*b</code> is <i>one</i></li><li>two</li></ul>
    """
    return "\n".join(map(_block, BLOCK.finditer(text)))


def _block(block: re.Match[str]) -> str:
    text = block[0].rstrip()
    if block["code"] or text.startswith("    "):
        return f'<pre tabindex="0">{escape(block["code"] or text)}</pre>'
    if heading := re.match("(#+) ", text):
        return _element(f"h{len(heading[1]) + 1}", text[heading.end() :])  # h1 is the page's title
    if ITEM.match(text):
        tag = "ol" if text[0].isdigit() else "ul"
        return f"<{tag}>{''.join(_element('li', item) for item in ITEM.split(text)[1:])}</{tag}>"
    if re.match(r"\|.*\n\|[-:| ]+$", text, re.MULTILINE):
        head, _, *body = (re.split(r"(?<!\\)\|", line)[1:-1] for line in text.splitlines())
        rows = ["".join(_element("td", cell) for cell in cells) for cells in body]
        rows.insert(0, "".join(_element("th", cell) for cell in head))
        table = f"<table><tr>{'</tr><tr>'.join(rows)}</tr></table>"
        return f'<div class="wide" tabindex="0">{table}</div>'  # so that the keys can scroll it
    return _element("p", text)


def _element(tag: str, text: str) -> str:
    """Return an HTML element that contains the text, with its inline Markdown converted."""

    def span(found: re.Match[str]) -> str:
        kind = found.lastgroup or ""
        return found[kind] if kind == "sign" else f"<{kind}>{found[kind]}</{kind}>"

    return f"<{tag}>{SPAN.sub(span, escape(text.strip()).replace(chr(10), ' '))}</{tag}>"
