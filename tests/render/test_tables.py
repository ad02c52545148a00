from malt_ref.render.tables import table_markdown, table_text
from malt_ref.render.text import width
from malt_ref.support.table import Table


def test_columns_line_up_whatever_the_script():
    rows = (("新闻", 1), ("e\u0301", 22), ("a\u2028b\x1b", 0.5))
    lines = table_text(Table("", ("word", "n"), rows)).splitlines()
    assert len(lines) == 5
    assert {width(line) for line in lines} == {len(r"a\u2028b\x1b  0.5000")}


def test_a_table_with_no_rows_keeps_its_headings():
    assert table_text(Table("None", ("a", "bc"), ())) == "None\na  bc\n-  --"


def test_users_text_stays_text_in_markdown():
    table = Table("*x*", ("word", "n"), (("a|<b>_", 1),))
    assert table_markdown(table).splitlines() == [
        r"**\*x\***",
        "",
        r"| word       |   n |",
        r"| ---------- | --: |",
        r"| a\|\<b\>\_ |   1 |",
    ]
