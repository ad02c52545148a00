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
    """Return the sample model from the cache, or train it and try to cache it.

    With `plain`, the plain code runs instead of its fast versions. The cache only saves time, so a
    failure to read or write it is ignored.
    """
    path = None
    with suppress(MaltError, OSError, RuntimeError):  # RuntimeError: there is no home folder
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
    """Return the path of the cached sample model.

    The file name holds checksums of the code and of the treebank, so that the model is trained
    again after either is edited.
    """
    folder = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    code = resources.fingerprint("**/*.py", "features/models/*") + (dispatcher.current().code or "")
    data = zlib.crc32(resources.sample(TREEBANK).read_bytes())
    return Path(folder or Path.home() / ".cache") / "malt-ref" / f"en-{code}-{data:08x}.malt"
