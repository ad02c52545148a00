"""The model `sample:en.malt`, which is trained when it is first asked for."""

import os
import zlib
from contextlib import suppress
from pathlib import Path

from malt_ref import formats
from malt_ref.model import pipeline, restoring
from malt_ref.model.storage import archive
from malt_ref.model.training import train
from malt_ref.support import dispatcher, resources
from malt_ref.support.errors import MaltError, Place

TOY, TREEBANK = "sample:en.malt", "en-train.conllu"


def load(plain: bool) -> pipeline.Model:
    """The cache only saves time, so no fault of its is an error."""
    path = None
    with suppress(MaltError, OSError, RuntimeError):  # the last, if the user has no home
        path = _cache()
        return restoring.from_parts(archive.load(path), Place(str(path)), plain=plain)
    trained = train(formats.read(resources.sample(TREEBANK)), plain=plain)
    with suppress(MaltError, OSError):
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
            for stale in sorted(path.parent.glob("en-*.malt"), key=os.path.getmtime)[:-3]:
                stale.unlink()
            trained.save(path)
    return trained


def _cache() -> Path:
    """An edit to the code or to the samples gives another name, and so takes effect."""
    folder = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    code = resources.fingerprint("**/*.py", "features/models/*") + (dispatcher.current().code or "")
    data = zlib.crc32(resources.sample(TREEBANK).read_bytes())
    return Path(folder or Path.home() / ".cache") / "malt-ref" / f"en-{code}-{data:08x}.malt"
