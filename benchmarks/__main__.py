"""`python -m benchmarks [TOPIC…]` runs each comparison beside its peer.

With no topic it runs them all. With --write, or with no topic, it also writes the table of each in
docs/benchmarks.md.
"""

from __future__ import annotations

import argparse
import os
import platform
import re
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from statistics import median

from benchmarks.harness import PROJECT, Bench, Row, Unavailable, Usage

TOPICS = (
    "default",
    "text",
    "systems",
    "blend",
    "knn",
    "svm",
    "java",
    "streaming",
    "loops",
    "neural",
    "own",
    "comparing",
    "lab",
    "grading",
)
PAGE = PROJECT / "docs" / "benchmarks.md"
HEADER = "| Work | Peer | Ours | Peer's | Ratio | Notes |\n|---|---|--:|--:|--:|---|"


def line(row: Row) -> str:
    def to_text(usage: Usage) -> str:
        memory = f", {usage.megabytes:.0f} MB" if usage.megabytes else ""
        return f"{usage.seconds:.1f} s{memory}"

    spread = f" ({min(row.ratios):.2f} to {max(row.ratios):.2f})" if len(row.ratios) > 1 else ""
    ratio = f"{median(row.ratios):.2f}{spread}"
    cells = row.work, row.peer, to_text(row.ours), to_text(row.theirs), ratio, row.note
    return f"| {' | '.join(cells)} |"


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    python = f"{platform.python_implementation()} {platform.python_version()}"
    return (
        f"Measured on {model[1] if model else platform.machine()}, {platform.system()}, {python}."
    )


def write(topic: str, table: str) -> None:
    """Replace the table between a topic's two comment marks in docs/benchmarks.md."""
    start, end = f"<!-- {topic} -->", f"<!-- /{topic} -->"
    before, rest = PAGE.read_text(encoding="utf-8").split(start)
    PAGE.write_text(f"{before}{start}\n{table}\n{end}{rest.split(end)[1]}", encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=", ".join(TOPICS))
    parser.add_argument("--write", action="store_true", help="write the tables of these topics")
    args = parser.parse_args()
    if strange := set(args.topics) - set(TOPICS):
        parser.error(f"unknown topic {strange.pop()}; choose from {', '.join(TOPICS)}")
    shared = Path(os.environ.get("MALT_REF_SHARED", PROJECT.parent / "shared")).resolve()
    for topic in args.topics or TOPICS:
        lines = [HEADER]
        print(HEADER)
        with tempfile.TemporaryDirectory() as work:
            try:
                for row in import_module(f"benchmarks.{topic}").run(Bench(shared, Path(work))):
                    lines.append(line(row))
                    print(lines[-1], flush=True)
            except Unavailable as lack:
                print(f"{topic}: {lack}; see docs/benchmarks.md", file=sys.stderr)
                return 2
        if args.write or not args.topics:
            write(topic, "\n".join([*lines, "", hardware()]))
    return 0


if __name__ == "__main__":
    sys.exit(main())
