"""The lab as one HTML file. Its scripts stay modules, and an import map leads to each."""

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
    """Without the `embedded` files of the runtime, the page fetches them."""
    modules = {
        f"lab/{path.name}": f"data:text/javascript;base64,{b64encode(path.read_bytes()).decode()}"
        for path in sorted(ASSETS.glob("*.js"))
    }
    imports = json.dumps({"imports": modules})
    held = {"package.zip": _zipped(resources.contents()), **contents.files}
    held |= {file: embedded[file] for file in runtime.CODE} if embedded else {}
    first = contents.data["parse"]
    data = contents.data | {
        "parse": first | {"view": first["view"] | {"player": None}},  # it is in the page already
        "files": list(contents.files),
        "pinned": {file: (runtime.address(file), pin) for file, pin in runtime.CODE.items()},
    }
    return Template((ASSETS / "lab.html").read_text(encoding="utf-8")).substitute(
        policy=_policy([imports, START, "\n" + asset("player.js")], fetches=not embedded),
        style=asset("page.css") + (ASSETS / "lab.css").read_text(encoding="utf-8"),
        sentence=escape(first["link"]["sentence"]),
        player=first["view"]["player"],
        versions=f"malt-ref {resources.VERSION}",
        pyodide=runtime.VERSIONS["pyodide"],
        codemirror=runtime.VERSIONS["codemirror"],
        licences=escape(runtime.licences(embedded)) if embedded else "",
        data=json.dumps(data).replace("<", "\\u003c"),
        imports=imports,
        start=START,
        files="\n".join(map(_held, held, held.values())),
    )


def _policy(scripts: list[str], fetches: bool) -> str:
    """No script in the page runs but those, and nothing, student code included, can call home."""
    hashes = " ".join(f"'sha256-{runtime.sha256(script.encode())}'" for script in scripts)
    sources = " ".join(f"{runtime.CDN}{package}/" for package in runtime.PACKAGES[:2] if fetches)
    return (
        f"default-src 'none'; script-src {hashes} data: 'wasm-unsafe-eval'; worker-src data:; "
        f"connect-src data: {sources}; style-src 'unsafe-inline'; img-src data:; form-action 'none'"
    )


def _zipped(files: dict[str, bytes]) -> bytes:
    """Not compressed, since the files shrink further as one."""
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return output.getvalue()


def _held(name: str, content: bytes) -> str:
    packed = b64encode(gzip.compress(content, 6, mtime=0)).decode()
    return f'<script type="text/plain" data-file="{escape(name)}">{packed}</script>'
