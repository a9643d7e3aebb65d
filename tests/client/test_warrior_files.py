"""Files and folders of warriors, as `--against` and `rank` read them."""

import pytest

from corehill.local import warrior_files
from corehill_arena.game.registry import game_named
from corehill_arena.support.diagnostics import InputError

REDCODE = game_named("redcode")
IMP = "mov 0, 1\n"


def read(*named, **options):
    return warrior_files.read_warriors(named, REDCODE, REDCODE.assembly_settings(), **options)


@pytest.fixture
def bench(tmp_path):
    for name in ("top.red", "paper/b.red", "paper/a.RED", "stone.red/deep/c.red", ".git/d.red", "notes.md"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(IMP)
    return tmp_path


def test_subfolders_are_read_in_order_and_each_file_once(bench):
    (bench / "paper/round").symlink_to(bench)
    found = read(bench, bench / "top.red", ";name Text\n" + IMP, but=[bench / "paper/b.red"])
    assert [(one.name, one.folder) for one in found] == [
        ("top", str(bench)),
        ("a", str(bench / "paper")),
        ("c", str(bench / "stone.red/deep")),
        ("Text", ""),
    ]


def test_a_bad_file_is_named_and_skipped_unless_it_was_asked_for(bench):
    (bad := bench / "paper/b.red").write_text("mov 0, nowhere\n")
    with pytest.warns(match=r"b\.red is left out"):
        assert [one.name for one in read(bench / "paper")] == ["a"]
    with pytest.raises(InputError, match="nowhere"):
        read(bad)
    with pytest.warns(match=r"b\.red is left out"):
        assert read(bad, skip_named=True) == []
    with pytest.raises(InputError, match="Cannot read"):
        read(bench / "missing.red", skip_named=True)


def test_the_limits_are_named(bench, monkeypatch):
    monkeypatch.setattr(warrior_files, "MAX_DEPTH", 1)
    with pytest.warns(match="deep is left out, since it is more than 1 folders deep"):
        assert len(read(bench)) == 3
    monkeypatch.setattr(warrior_files, "MAX_WARRIORS", 1)
    with pytest.raises(InputError, match="more than 1 warriors"):
        read(bench / "paper")
