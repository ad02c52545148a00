"""A Java model file may hold anything. It must either parse or be refused with a clear error."""

import io
import os
import random
import struct
import time
import zipfile
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref.compat.mco import java as serialised
from malt_ref.support.errors import MaltError

pytestmark = pytest.mark.filterwarnings("ignore::malt_ref.support.errors.MaltWarning")

SECONDS = float(os.environ.get("MALT_REF_FUZZ_SECONDS", "0"))  # for each model; else 60 rounds
MORE_FLAGS = [  # tested only when SECONDS is set
    "-a covproj -pp head",
    "-a 2planar -pacy false -pp path",
    "-a planar -pcon full",
    "-a covnonproj -l libsvm -lo -t_2",
    "-a nivrestandard -nr false",
    "-a stackproj -gds T.TRANS;A.DEPREL",
]
MAGIC = b"\xac\xed\x00\x05"
ARRAY = b"\x75\x72\x00\x02[L" + bytes(8) + b"\x02\x00\x00\x78\x70"  # of objects; its size follows


@pytest.fixture
def train(java, tmp_path, monkeypatch):
    """Return a function that trains a model with the Java tool and returns its zip entries."""
    monkeypatch.chdir(tmp_path)

    def entries(flags=""):
        java("-m", "learn", "-i", malt.sample("sv.conllu"), "-if", "conllu", *flags.split())
        with zipfile.ZipFile("java.mco") as file:
            return {name: file.read(name) for name in file.namelist()}

    return entries


def packed(entries):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in entries.items():
            file.writestr(name, content)
    return data.getvalue()


def test_each_kind_of_bad_model_is_refused_with_its_cause(train, cli):
    entries = train()
    whole = Path("java.mco").read_bytes()

    def with_(end, change):
        [name] = (name for name in entries if name.endswith(end))
        return packed(entries | {name: change(entries[name])})

    entity = b'<!DOCTYPE f [<!ENTITY a "b">]><featuremodels'
    middle = whole.index(b".moo") + 200
    cases = [
        ("truncated or damaged", whole[: len(whole) // 2]),
        ("truncated or damaged", whole[:middle] + b"?!" + whole[middle + 2 :]),
        ("truncated or damaged", with_(".moo", lambda x: x[:-9])),
        ("leads out of", packed(entries | {"java/../../evil": b""})),
        ("leads out of", packed(entries | {"java\\..\\evil": b""})),
        ("leads out of", packed(entries | {"/evil": b""})),
        (
            "entity declarations",
            with_("Eager.xml", lambda x: x.replace(b"<featuremodels", entity, 1)),
        ),
        ("far more than", with_(".map", lambda x: bytes(20_000_000))),
        ("nested more than", with_(".map", lambda x: MAGIC + (ARRAY + b"\0\0\0\1") * 5000)),
        ("longer than the file", with_(".map", lambda x: MAGIC + ARRAY + b"\x7f\xff\xff\xff")),
        ("reads 1.7 to 1.9", with_(".info", lambda x: x.replace(b" 1.9.", b" 1.4."))),
        ("does not implement", with_(".sop", lambda x: x + b"0\tsinglemalt\tpropagation\tp.xml\n")),
        ("does not implement", with_("Eager.xml", lambda x: x.replace(b"ldep(", b"uncle("))),
        ("lacks", packed({name: x for name, x in entries.items() if not name.endswith(".map")})),
    ]
    for cause, data in cases:
        Path("bad.mco").write_bytes(data)
        done = cli("parse", "bad.mco", malt.sample("sv.conllu"))
        assert (done.status, done.out) == (2, "") and done.err.startswith("bad.mco: "), cause
        assert cause in done.err
    Path("bad.mco").write_bytes(cases[3][1])
    assert cli("malt", "-c", "bad", "-m", "unpack").status == 2
    assert sorted(os.listdir()) == ["bad.mco", "java.mco"]


def test_a_class_is_only_a_name():
    name = b"java.lang.ProcessBuilder"
    head = b"\x73\x72" + struct.pack(">H", len(name)) + name + bytes(8) + b"\x02\x00\x01"
    assert serialised.read(MAGIC + head + b"I\x00\x01n\x78\x70\0\0\0\7", 10) == 7


def altered(data, rng):
    at, lines = rng.randrange(len(data) or 1), data.split(b"\n")
    at = rng.choice([at, at, at % 600, max(0, len(data) - 1 - at % 600)])
    rng.shuffle(lines)
    words = b"0", b"-1", b"99999999999", b"\x7f\xf0", b"\xff\xff\xff\xff", b"\t", b"\n", b"~", b"p"
    return rng.choice(
        [
            data[:at],
            data[:at] + rng.randbytes(1) + data[at + 1 :],
            data[:at] + bytes([rng.randrange(12)]) + data[at + 1 :],
            data[:at] + (word := rng.choice(words)) + data[at + len(word) :],
            data[:at] + rng.choice(words) + data[at:],
            data[:at] + data[at + rng.randint(1, 40) :],
            data.replace(lines[0], lines[-1], 1),
            data.replace(lines[0] + b"\n", b"", 1),
        ]
    )


@pytest.mark.parametrize(
    "flags",
    [
        "-pp head+path -pcr left -d UPOSTAG -s Input[0] -T 5",
        "-a stacklazy -l libsvm -gds T.TRANS,A.DEPREL",
        *(MORE_FLAGS if SECONDS else []),
    ],
)
def test_an_altered_model_parses_or_is_refused(train, flags):
    entries, sentences = train(flags), malt.read(malt.sample("sv.conllu"))[:2]
    rng, end, outcomes = random.Random(f"{flags}{SECONDS}"), time.monotonic() + SECONDS, []
    while len(outcomes) < 60 or time.monotonic() < end:
        name = rng.choice(list(entries))
        data = packed(entries | {name: altered(entries[name], rng)})
        Path("bad.mco").write_bytes(altered(data, rng) if rng.random() < 0.1 else data)
        try:
            model = malt.load("bad.mco")
            model.parse(sentences)
            malt.Debugger(sentences[0], model=model).goto(2).why()
            outcomes.append("parsed")
        except MaltError:
            outcomes.append("refused")
    assert set(outcomes) == {"parsed", "refused"}
