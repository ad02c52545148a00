"""The offline page in Chromium, beside the command line. These times are by the clock."""

from __future__ import annotations

import shutil
import time
from collections.abc import Iterator
from functools import partial
from statistics import median
from typing import Any

from benchmarks.harness import Bench, Row, Unavailable, Usage, alternately

SENTENCE = "My old friend gave the dog a bone."
PAINTED = "performance.getEntriesByName('first-contentful-paint')[0].startTime"
LONGEST_FRAME = """() => {
  let last = performance.now();
  window.longest = 0;
  const frame = (now) => (longest = Math.max(longest, now - last), last = now, requestAnimationFrame(frame));
  requestAnimationFrame(frame);
}"""  # noqa: E501


def run(bench: Bench) -> Iterator[Row]:
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        raise Unavailable("the package playwright is missing") from None
    if not (chromium := shutil.which("chromium")):
        raise Unavailable("the program chromium is missing")
    bench.ours("lab", "--offline", "--no-open")
    path, paints, frames = bench.work / "lab.html", [], []

    def opened() -> Any:
        page = browser.new_context(offline=True).new_page()
        page.goto(path.as_uri())
        return page

    def settled(page: Any, started: float) -> Usage:
        page.wait_for_function("() => !document.querySelector('[aria-busy=true]')", timeout=0)
        return Usage(time.monotonic() - started, 0)

    def parsing() -> Usage:
        started, page = time.monotonic(), opened()
        page.get_by_label("Sentence").fill(SENTENCE)
        page.keyboard.press("Enter")
        with page.context:
            usage = settled(page, started)
            paints.append(page.evaluate(PAINTED) / 1000)
        return usage

    def training() -> Usage:
        page = opened()
        page.get_by_role("tab", name="Train").click()
        train = page.get_by_role("button", name="Train", exact=True)
        train.click()  # with k-NN, so that Python has started by the second run
        settled(page, 0)
        page.locator("[name=learner]").select_option("perceptron")
        page.evaluate(LONGEST_FRAME)
        started = time.monotonic()
        train.click()
        with page.context:
            usage = settled(page, started)
            frames.append(page.evaluate("longest"))
        return usage

    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium)
        command = partial(bench.ours, "draw", "--text", SENTENCE, "-o", "steps.html")
        row = alternately("Opening the page and parsing a sentence", "`draw`", parsing, command)
        size = f"the file has {path.stat().st_size / 1e6:.1f} MB"
        yield row._replace(note=f"the first picture shows after {median(paints):.2f} s; {size}")
        words = "train", "sample:en-train.conllu", "--system", "arc-eager", "-o", "model"
        command = partial(bench.ours, *words)
        row = alternately("Training a perceptron on the samples", "`train`", training, command)
        yield row._replace(note=f"the longest wait for a frame is {max(frames):.0f} ms")
