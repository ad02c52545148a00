"""Writes the lab as one HTML file.

Each script remains a JavaScript module, embedded as a data URL and found through an import map.
"""

import gzip
import io
import json
import zipfile
from base64 import b64encode
from html import escape
from pathlib import Path
from string import Template

from malt_ref.lab import runtime
from malt_ref.lab.contents import Contents
from malt_ref.render.output.svg import asset
from malt_ref.support import resources

ASSETS = Path(__file__).with_name("assets")
START = 'import "lab/main.js";'


def page(contents: Contents, embedded: dict[str, bytes] | None = None) -> str:
    """Return the HTML of the lab page.

    `embedded` holds the files of Pyodide and the editor. If it is None, the page downloads them.
    """
    modules = {
        f"lab/{path.name}": f"data:text/javascript;base64,{b64encode(path.read_bytes()).decode()}"
        for path in sorted(ASSETS.glob("*.js"))
    }
    imports = json.dumps({"imports": modules})
    package = _zipped(resources.contents() | contents.beside_package)
    included = {"package.zip": package, **contents.files}
    included |= {file: embedded[file] for file in runtime.CODE} if embedded else {}
    first_tab = contents.data["tabs"][0]
    parse_tab = contents.data.get("parse", {})
    # The first player goes into the HTML itself, so that it is shown while the page still loads.
    player = (parse_tab.get("view") or {}).pop("player", "")
    data = contents.data | {
        "files": list(contents.files),
        "pinned": {file: (runtime.address(file), pin) for file, pin in runtime.CODE.items()},
    }
    return Template((ASSETS / "lab.html").read_text(encoding="utf-8")).substitute(
        policy=_policy([imports, START, "\n" + asset("player.js")], fetches=not embedded),
        style=asset("page.css") + (ASSETS / "lab.css").read_text(encoding="utf-8"),
        tabs="\n".join(_tab_button(tab, tab == first_tab) for tab in contents.data["tabs"]),
        parse_hidden="" if first_tab == "parse" else "hidden",
        sentence=escape(parse_tab["link"]["sentence"]) if parse_tab else "",
        player=player,
        versions=f"malt-ref {resources.VERSION}",
        pyodide=runtime.VERSIONS["pyodide"],
        codemirror=runtime.VERSIONS["codemirror"],
        licences=escape(runtime.licences(embedded)) if embedded else "",
        data=json.dumps(data).replace("<", "\\u003c"),
        imports=imports,
        start=START,
        files="\n".join(map(_file_element, included, included.values())),
    )


def _tab_button(tab: str, selected: bool) -> str:
    attributes = f'id="tab-{tab}" aria-controls="{tab}" aria-selected="{json.dumps(selected)}"'
    return f'<button role="tab" {attributes}>{tab.title()}</button>'


def _policy(scripts: list[str], fetches: bool) -> str:
    """Return the page's Content Security Policy, which limits its scripts and network access.

    Of the inline scripts, only `scripts` may run. No code, not even a student's, can use the
    network, except to download Pyodide and the editor if `fetches` is true.
    """
    hashes = " ".join(f"'sha256-{runtime.sha256(script.encode())}'" for script in scripts)
    sources = " ".join(f"{runtime.CDN}{package}/" for package in runtime.PACKAGES[:2] if fetches)
    return (
        f"default-src 'none'; script-src {hashes} data: 'wasm-unsafe-eval'; worker-src data:; "
        f"connect-src data: {sources}; style-src 'unsafe-inline'; img-src data:; form-action 'none'"
    )


def _zipped(files: dict[str, bytes]) -> bytes:
    """Return an uncompressed zip archive of the files.

    The whole archive is compressed later, which gives a smaller result than compressing each file.
    """
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return output.getvalue()


def _file_element(name: str, content: bytes) -> str:
    """Return an HTML element that stores a file in the page, gzipped and in base 64."""
    packed = b64encode(gzip.compress(content, 6, mtime=0)).decode()
    return f'<script type="text/plain" data-file="{escape(name)}">{packed}</script>'
