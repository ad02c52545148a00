"""`python -m tests.fingerprints` records checksums of the plain files that have fast versions.

Run it when the fast versions match the plain files. If a plain file later differs from its
checksum, the plain version runs instead.
"""

from malt_ref.fast import FAST_VERSIONS
from malt_ref.support import atomic
from malt_ref.support.dispatcher import RECORD
from malt_ref.support.resources import fingerprint


def record() -> str:
    files = sorted({file for _, files in FAST_VERSIONS.values() for file in files})
    return "".join(f"{fingerprint(file)} {file}\n" for file in files)


if __name__ == "__main__":
    with atomic.writing(RECORD) as out:
        out.write(record())
    print(f"wrote {RECORD}; now run the tests, which compare the fast and plain versions")
