"""Runs the examples of a Markdown page, in order, in the current folder.

sh                 `malt-ref …` commands; each exits 0, or as a closing `# exits N` says
console            `$ command` lines, each followed by its output; `...` matches anything
python, pycon      code, and code with its output as in a doctest
text file=NAME     (or any other language) is written to that file
shell, text        are only shown

A `malt-ref` command with no pipe or redirection runs in this process, which is quicker.
"""

import contextlib
import doctest
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock

from malt_ref.cli import main

PROJECT = Path(__file__).parents[1]
FENCE = re.compile(r"^(```+)(\w*)([^\n]*)\n(.*?)^\1$", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def anchor_of(heading):
    """Return the part after `#` in a link to this heading."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def furnish(folder):
    """Give a scratch folder the samples, where a clone has them."""
    shutil.copytree(PROJECT / "data", folder / "data")


def run_command(line):
    """Run one command line, check its status, and return all that it printed."""
    expected = int(found[1]) if (found := re.search(r"# exits (\d+)", line)) else 0
    lexer = shlex.shlex(line, posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    words = list(lexer)
    if words[0] == "malt-ref" and not any(re.fullmatch(r"[|<>&;]+|.*[$*].*", w) for w in words):
        output = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True)
        nothing = mock.patch("sys.stdin", io.TextIOWrapper(io.BytesIO()))
        with nothing, contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            try:
                status = main(words[1:])
            except SystemExit as stop:
                status = stop.code
        said = output.buffer.getvalue().decode(errors="replace")
    else:
        alias = f'malt-ref() {{ {shlex.quote(sys.executable)} -m malt_ref "$@"; }}\n'
        done = subprocess.run(
            ["bash", "-c", alias + line],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            env={**os.environ, "PYTHONPATH": str(PROJECT)},
        )
        status, said = done.returncode, done.stdout
    assert status == expected, f"{line}\nexited {status}:\n{said}"
    return said


def run_commands(text):
    for line in text.replace("\\\n", " ").splitlines():
        if line.strip() and not line.startswith("#"):
            run_command(line)


def run_transcript(text):
    for part in re.split(r"^\$ ", text.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        line, _, shown = part.partition("\n")
        said = run_command(line)
        matches = doctest.OutputChecker().check_output(shown, said, FLAGS)
        assert matches, f"$ {line}\nthe page shows:\n{shown}\nbut it printed:\n{said}"


def run_page(path):
    """Returns the number of blocks that were run."""
    names, ran = {"__name__": "page"}, 0
    for _, language, rest, body in FENCE.findall(path.read_text(encoding="utf-8")):
        if file := re.search(r"file=(\S+)", rest):
            Path(file[1]).parent.mkdir(parents=True, exist_ok=True)
            Path(file[1]).write_text(body, encoding="utf-8")
        elif language == "sh":
            run_commands(body)
        elif language == "console":
            run_transcript(body)
        elif language == "python":
            exec(compile(body, str(path), "exec"), names)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, path.name, str(path), 0)
            report = io.StringIO()
            result = doctest.DocTestRunner(optionflags=FLAGS, verbose=False).run(
                test, out=report.write, clear_globs=False
            )
            assert not result.failed, report.getvalue()
            names.update(test.globs)
        else:
            continue
        ran += 1
    return ran
