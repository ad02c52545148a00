import errno
import os

import pytest

from malt_ref.support import atomic
from malt_ref.support.errors import MaltError

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.fixture
def old(tmp_path):
    (tmp_path / "out").write_text("old")
    return tmp_path / "out"


def is_untouched(old):
    return old.read_text() == "old" and list(old.parent.iterdir()) == [old]


def test_the_old_file_stays_until_the_new_one_is_complete(old):
    with atomic.writing(old) as file:
        file.write("nö\n")
        file.flush()
        assert old.read_text() == "old"
    assert old.read_bytes() == "nö\n".encode()
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), MaltError("bad input")])
def test_a_failure_leaves_the_old_file_and_nothing_else(old, failure):
    with pytest.raises(type(failure)), atomic.writing(old) as file:
        file.write("new")
        raise failure
    assert is_untouched(old)


def test_a_full_disk_is_reported_under_the_destinations_name(old, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(MaltError, match=r"out: .*No space"), atomic.writing_bytes(old) as file:
        file.write(b"new")
    assert is_untouched(old)


def test_another_files_error_is_not_blamed_on_the_destination(old):
    with pytest.raises(FileNotFoundError), atomic.writing(old):
        (old.parent / "absent").read_text()


def test_half_a_character_is_an_error(old):
    with pytest.raises(MaltError, match="not a Unicode character"), atomic.writing(old) as file:
        file.write("\udce5")
    assert is_untouched(old)


def test_checking_changes_nothing(old):
    atomic.check_writable(old)
    atomic.check_writable(old.parent / "new")
    assert is_untouched(old)


@pytest.mark.parametrize(
    "name, said", [("absent/out", "folder does not exist"), (".", "a folder"), ("new/", "a folder")]
)
def test_an_unwritable_destination(tmp_path, name, said):
    with pytest.raises(MaltError, match=said):
        atomic.check_writable(os.path.join(tmp_path, name))


def test_a_read_only_file_is_not_replaced(old, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: False)  # a mode would not stop root
    with pytest.raises(MaltError, match="read-only"):
        atomic.check_writable(old)


@posix
def test_links_and_permissions_are_kept(old):
    old.chmod(0o640)
    link = old.with_name("link")
    link.symlink_to(old)
    with atomic.writing(link) as file:
        file.write("new")
    assert link.is_symlink() and old.read_text() == "new"
    assert old.stat().st_mode & 0o777 == 0o640


@posix
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    with atomic.writing(pipe) as file:
        file.write("new")
    assert os.read(reader, 9) == b"new" and pipe.is_fifo()
    os.close(reader)


def test_standard_output_stays_open_and_in_order(capsys):
    print("a")
    with atomic.writing("-") as file:
        file.write("ö\n")
    print("b")
    assert capsys.readouterr().out == "a\nö\nb\n"
