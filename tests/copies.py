"""A copy of the package to edit and run, as a student would."""

import os
import shutil
import subprocess
import sys

from tests.pages import PROJECT, furnish


class PackageCopy:
    def __init__(self, folder):
        self.folder = folder
        shutil.copytree(PROJECT / "malt_ref", folder / "malt_ref")  # with bytecode, to save time
        furnish(folder)

    def edit(self, file, old, new):
        path = self.folder / "malt_ref" / file
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new), encoding="utf-8")

    def run(self, *words, **variables):
        command = [sys.executable, "-m", "malt_ref", *map(str, words)]
        environment = {**os.environ, "PYTHONPATH": "", **variables}
        return subprocess.run(
            command, cwd=self.folder, env=environment, capture_output=True, encoding="utf-8"
        )
