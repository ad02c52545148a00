import json
import zipfile
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from malt_ref.model.storage import archive
from malt_ref.support.errors import MaltError, MaltWarning

PARTS = {"guide": {"weights": [b"\0\xff", b""], "kind": "ö"}, "tagger": {"n": 1}}

keys = st.text("ab$", max_size=3)
values = st.recursive(
    st.none() | st.integers() | st.floats(allow_nan=False) | st.text('aö\0"') | st.binary(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner, max_size=3),
    max_leaves=6,
)


@pytest.fixture
def path(tmp_path):
    archive.save(tmp_path / "m", PARTS)
    return tmp_path / "m"


@given(st.dictionaries(keys, values, max_size=3))
def test_a_part_comes_back_as_it_was(path, part):
    archive.save(path, {"part": part})
    assert archive.load(path) == {"part": part}


def test_the_same_parts_give_the_same_bytes(path):
    archive.save(path.with_name("again"), archive.load(path))
    assert path.with_name("again").read_bytes() == path.read_bytes()


def test_a_part_is_unpacked_only_when_asked_for(path):
    path.write_bytes(path.read_bytes()[:-1] + b"?")
    parts = archive.load(path)
    assert parts["guide"] == PARTS["guide"] and "tagger" in parts
    with pytest.raises(MaltError, match="damaged"):
        parts["tagger"]


def test_every_truncation_is_reported_on_loading(path):
    whole = path.read_bytes()
    for length in range(len(whole)):
        path.write_bytes(whole[:length])
        with pytest.raises(MaltError, match="truncated"):
            archive.load(path)


def test_no_changed_byte_changes_a_part_unnoticed(path):
    whole = path.read_bytes()
    for at in range(len(whole)):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :])
        try:
            parts = list(archive.load(path).values())
        except MaltError:
            continue
        assert parts == list(PARTS.values())


def test_foreign_and_newer_files(path):
    path.write_bytes(path.read_bytes().replace(b"model 2", b"model 4"))
    with pytest.raises(MaltError, match=r"version 4.* newer malt-ref"):
        archive.load(path)
    path.write_text("1\tword\n")
    with pytest.raises(MaltError, match="not a malt-ref model"):
        archive.load(path)
    with zipfile.ZipFile(path, "w") as mco:
        mco.writestr("m/m_singlemalt.info", "")
    with pytest.raises(MaltError, match="Java MaltParser"):
        archive.load(path)


def test_the_limit_on_unpacked_size(path, monkeypatch):
    monkeypatch.setenv("MALT_REF_MAX_MODEL_BYTES", "5000")
    with pytest.warns(MaltWarning, match="will not load"):
        archive.save(path, {"big": {"zeros": bytes(6000)}})
    with pytest.raises(MaltError, match=r"over 5,000 bytes.* MALT_REF_MAX_MODEL_BYTES"):
        archive.load(path)
    path.write_bytes(path.read_bytes().replace(b" 6000]", b" 60]"))
    with pytest.raises(MaltError, match="damaged"):
        archive.load(path)["big"]


def test_bytes_cannot_be_used_twice_to_pass_the_limit(path):
    streams = [json.dumps({"a": 2 * [{"\0bytes": [0, 3]}]}).encode(), b"abc"]
    packed = [zlib.compress(stream) for stream in streams]
    sizes = json.dumps({"p": [[len(p), len(s)] for p, s in zip(packed, streams)]})
    path.write_bytes(f"malt-ref model 1\n{sizes}\n".encode() + b"".join(packed))
    with pytest.raises(MaltError, match="damaged"):
        archive.load(path)["p"]
