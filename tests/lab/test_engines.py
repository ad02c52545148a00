"""The lab works in the engines of Chrome, Firefox and Safari.

The first tree is drawn before Python starts, so each step here is one that needs Python.
"""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref.lab import runtime
from tests.lab.conftest import in_every_engine


@in_every_engine
def test_a_student_uses_every_tab(lab, cli):
    text, toy = "My old friend Zoë didn't give the dog a bone.", malt.load("sample:en.malt")
    lab.parse(text)
    moves = list(map(str, toy.derive(toy.tokenise(text)[0]).moves))
    assert lab.moves()[: len(moves)] == moves

    lab.tab("play")
    lab.follow("tab=play&sentence=Birds+sing&heads=2+0")
    for move in "Shift", "Left-Arc", "Right-Arc":
        lab.press(move)
    assert lab.text(".verdict") == "Right: the gold tree, in 3 moves."

    lab.tab("train")
    lab.press("Train")
    cli("train", "sample:en-train.conllu", "--learner", "knn", "--features", "phi5", "-o", "m")
    cli("parse", "m", "sample:en-test.conllu", "-o", "parsed")
    scores = json.loads(cli("eval", "sample:en-test.conllu", "parsed", "--json").out)
    assert lab.texts(".runs td")[1:3] == [f"{scores[name]:.2f}" for name in ("uas", "las")]

    lab.tab("assignments")
    lab.choose("assignment", "lifting")
    lab.write("")
    lab.click(".CodeMirror")
    lab.keys("def lift(heads):", "ENTER", "while True: print(heads)")
    looping = "def lift(heads):\n    while True: print(heads)"
    lab.press("Check")
    assert "lifting.py:2: while True" in lab.text(".report") and lab.all(".blamed")

    lab.reload()
    assert lab.download("Download") == ("lifting.py", looping.encode())
    lab.tab("train")
    assert lab.download("Download model") == ("run-1.malt", Path("m").read_bytes())


@pytest.fixture
def cdn(packed, monkeypatch):
    """A local server that stands in for the CDN. It has `files`, and records what it is `asked`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.add(address := home + self.path)
            self.send_response(200 if address in server.files else 404)
            self.send_header("Access-Control-Allow-Origin", "*")
            self.send_header("Cache-Control", "no-store")
            self.end_headers()
            self.wfile.write(server.files.get(address, b""))

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.home = home = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setattr(runtime, "CDN", f"{home}/npm/")
        found, server.asked = runtime.files(packed), set()
        server.files = {runtime.address(file): found[file] for file in runtime.CODE}
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@in_every_engine
def test_a_page_on_a_web_site_fetches_python_and_checks_it(browser, cdn, cli):
    lab, address = browser, f"{cdn.home}/lab.html"
    cdn.files[address] = cli("lab", "-o", "-").out.encode()
    lab.open(address)
    lab.parse("Birds sing.")
    assert "Birds" in lab.text(".mp-tree")
    lab.tab("assignments")
    assert "def " in lab.code() and cdn.asked == set(cdn.files)

    changed = runtime.address("pyodide/pyodide.mjs")
    for files in cdn.files | {changed: cdn.files[changed] + b"\n"}, {address: cdn.files[address]}:
        cdn.files = files
        lab.open(address)
        assert "is not the expected file" in lab.one("#failure").text
        assert "cat" in lab.text(".mp-tree")
