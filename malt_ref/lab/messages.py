"""Rewrites messages for the lab, so that they name the page's controls instead of flags."""

import re

CONTROLS = {
    "--system": "System",
    "--encoding": "Encoding",
    "--from": "Format",
    "--columns": "Columns",
    "--tag-column": "Tags",
}
# The page has no control for this remedy, so it is left out.
_NOT_IN_PAGE = re.compile(r"; try --retag")
_FLAG = re.compile(rf"(?<![\w-])({'|'.join(CONTROLS)})(?![\w-])")


def for_page(message: str) -> str:
    """Return the message with each command-line flag replaced by the name of its control.

    >>> for_page("name the file's character set with --encoding, or give --from text")
    "name the file's character set with “Encoding”, or give “Format” text"
    """
    message = message.replace("Give the flag that is right", "Choose the setting that is right")
    return _FLAG.sub(lambda flag: f"“{CONTROLS[flag[1]]}”", _NOT_IN_PAGE.sub("", message))
