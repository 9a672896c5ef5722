import errno
import os
import stat
import subprocess
import sys

import pytest

from store_tui.core.errors import LimitError, StoreError
from store_tui.workspace import disk
from store_tui.workspace.recovery import RecoveryFile, abandoned_work
from store_tui.workspace.workspace import OverwriteError, Workspace
from tests.workspace.samples import PLANT, plant

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="POSIX permissions, links and signals")


@pytest.fixture
def file(tmp_path):
    (tmp_path / "plant.toml").write_text(PLANT)
    return tmp_path / "plant.toml"


def edited(file):
    workspace = Workspace.open(file)
    workspace.edit("delete", workspace.project.removed("bypass"))
    return workspace


def in_child(file, preparation):
    """Save an edit from another process, after `preparation`. It prints whether the edit is still there."""
    script = f"""
import os, resource, signal, sys
from pathlib import Path
from store_tui.workspace.workspace import StoreError, Workspace
workspace = Workspace.open(Path(sys.argv[1]))
workspace.edit("delete", workspace.project.removed("bypass"))
{preparation}
try:
    workspace.save()
except StoreError as error:
    print(error, workspace.modified)
"""
    return subprocess.run([sys.executable, "-c", script, file], capture_output=True, text=True, check=False)


def test_permissions_and_symbolic_links_survive(file, tmp_path):
    file.chmod(0o640)
    link = tmp_path / "link.toml"
    link.symlink_to(file.name)
    edited(link).save()
    assert link.is_symlink()
    assert stat.S_IMODE(file.stat().st_mode) == 0o640
    assert "bypass" not in Workspace.open(file).project.items
    assert sorted(tmp_path.iterdir()) == [link, file]


def test_a_kill_in_the_middle_of_a_save_leaves_the_old_file(file):
    child = in_child(file, "os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)")
    assert child.returncode == -9
    assert file.read_text() == PLANT


def test_a_disk_that_fills_leaves_the_old_file_and_the_edits(file, tmp_path):
    child = in_child(file, "resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))")
    assert child.stdout.endswith("cannot be written: file too large True\n")
    assert file.read_text() == PLANT
    assert list(tmp_path.iterdir()) == [file]


def test_a_read_only_folder_leaves_the_old_file_and_the_edits(file, monkeypatch):
    def refuse(path, *args, **options):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))

    workspace = edited(file)
    with monkeypatch.context() as patch:
        # Root may write in any folder, so the refusal is made where the system would make it.
        opener = type(file).open
        patch.setattr(type(file), "open", lambda path, mode: (opener if mode == "rb" else refuse)(path, mode))
        with pytest.raises(StoreError, match="cannot be written: read-only file system"):
            workspace.save()
    assert workspace.modified
    assert file.read_text() == PLANT


def test_a_read_only_file_is_not_replaced(file):
    file.chmod(0o444)
    with pytest.raises(StoreError, match="read-only"):
        edited(file).save()
    assert file.read_text() == PLANT


def test_nobody_elses_work_is_overwritten_unasked(file, tmp_path):
    workspace = edited(file)
    theirs = PLANT.replace("0.9", "0.8")
    times = file.stat()
    file.write_text(theirs)
    os.utime(file, ns=(times.st_atime_ns, times.st_mtime_ns))
    with pytest.raises(OverwriteError, match="changed on disk"):
        workspace.save()
    with pytest.raises(OverwriteError, match="already exists"):
        Workspace(plant()).save(file)
    assert file.read_text() == theirs
    workspace.save(overwrite=True)
    workspace.save()
    assert Workspace.open(file).project == workspace.project


def test_a_file_with_comments_is_copied_before_its_first_overwrite(file, tmp_path):
    file.write_text("# Checked against the drawing.\n" + PLANT)
    (tmp_path / "plant.toml.bak").write_text("an older copy")
    workspace = edited(file)
    assert workspace.save().read_text() == "# Checked against the drawing.\n" + PLANT
    assert (tmp_path / "plant.toml.bak").read_text() == "an older copy"
    assert workspace.save() is None


def test_an_endless_file_is_refused():
    with pytest.raises(LimitError, match="larger than the limit"):
        disk.read_bytes(disk.Path("/dev/zero"))


def test_recovered_work_is_offered_only_once_its_owner_has_gone_and_still_guards_the_file(file):
    workspace, recovery = edited(file), RecoveryFile()
    recovery.keep(workspace.project, workspace.origin)
    assert abandoned_work() == []
    recovery.abandon()
    (work,) = abandoned_work()
    restored = work.restore()
    assert (restored.project, restored.path, restored.modified) == (workspace.project, file, True)
    file.write_text(PLANT + "\n")
    with pytest.raises(OverwriteError):
        restored.save()
    work.discard()
    assert abandoned_work() == []
