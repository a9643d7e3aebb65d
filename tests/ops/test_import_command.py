"""What `corehill-server import` says of files and leagues that it cannot use."""

import pytest

from corehill import Refusal
from tests.support.operating import done, run
from tests.support.servers import scorer, tiny_hill


@pytest.fixture
def server(start_server):
    return start_server(leagues={"tiny.toml": tiny_hill(max_size=3)})


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / "a.core").write_text(scorer(1))
    return tmp_path / "old"


def test_a_twin_is_no_failure_but_a_warrior_that_the_hill_refuses_is(server, folder):
    (folder / "b.core").write_text(scorer(1, "Other"))
    ran = run("import", "tiny", folder, f"--data={server.data}")
    assert ran.code == 0
    assert "b.core: It has been imported already: scorer-1 by unknown (entry 1)" in ran.err
    assert "twin of a.core" in ran.err

    (folder / "c.core").write_text(scorer(2) * 3)
    ran = run("import", "tiny", folder, f"--data={server.data}")
    assert (ran.code, "c.core: " in ran.err, "Imported 0 of 3" in ran.out) == (1, True, True)


def test_subfolders_are_not_passed_over_in_silence(server, folder):
    (folder / "notes").mkdir()
    (folder / "papers").mkdir()
    (folder / "papers" / "b.core").write_text(scorer(2))
    ran = run("import", "tiny", folder, f"--data={server.data}")
    assert (ran.code, "Imported 1 of 1" in ran.out) == (0, True)
    assert "such as papers. Import each by itself." in ran.err


def test_an_imported_warrior_is_credited_when_it_is_copied_or_falls_off(start_server, folder):
    server = start_server(leagues={"tiny.toml": tiny_hill(places=2)})
    (folder / "a.core").write_text(f";author Zoe\n{scorer(1)}")
    done("import", "tiny", folder, "--wait", f"--data={server.data}")
    ada = server.player("ada")
    with pytest.raises(Refusal, match=r"by Zoe \(imported\)"):
        ada.submit(scorer(1), "tiny")
    reports = [ada.wait(ada.submit(scorer(points), "tiny").id).report for points in (2, 3)]
    assert [(one.player, one.author) for one in reports[1].departures] == [("house", "Zoe")]


def test_a_league_file_that_the_server_has_not_read_waits_for_a_reload(server, folder):
    data = f"--data={server.data}"
    commands = [
        ["import", "Fresh", folder],
        ["carry-over", "fresh"],
        ["new-season", "fresh"],
        ["tournament", "create", "cup", "--league", "fresh"],
    ]
    for command in commands:
        assert "no league named" in run(*command, data).err
    server.write_league("fresh.toml", tiny_hill())
    for command in commands:
        ran = run(*command, data)
        assert (ran.code, "fresh.toml yet. Run `corehill-server reload`" in ran.err) == (1, True), ran.err
    done("reload", data)
    assert "Imported 1 of 1" in done(*commands[0], data)
