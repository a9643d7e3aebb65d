import subprocess
import sys
from pathlib import PurePath

import pytest

from corehill_arena.game import registry
from corehill_arena.support.diagnostics import InputError
from tests.support.commands import MINER, corehill, refused, written
from tests.support.plugins import MODULE, ROLLER

OURS = ["cores", "genes", "tle", "dice", "redcode"]


def renamed(name, extension):
    return MODULE.replace('name = "turf"', f'name = "{name}"').replace('".turf"', f'"{extension}"')


def test_ours_come_first_and_the_rest_by_name(install):
    install("turf", MODULE)
    install("abacus", renamed("abacus", ".beads"))
    assert list(registry.games()) == [*OURS, "abacus", "turf"]
    assert registry.game_name_of(PurePath("Mine.TURF.txt")) == "turf"
    assert registry.problems() == []


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (
            "import a_library_that_is_absent",
            "ModuleNotFoundError: No module named 'a_library_that_is_absent'",
        ),
        ("def (", "SyntaxError"),
        ("raise SystemExit(3)", "SystemExit"),
        ("", "has no attribute 'GAME'"),
        (MODULE.replace("GAME = Turf()", "GAME = Turf"), "an instance of `Game`"),
        (MODULE.replace("    starter =", "    begin ="), "it has no `starter`"),
        (MODULE.replace('title = "Turf"', "title = 7"), "title"),
        (MODULE.replace('(".turf",)', '".turf"'), "`extensions` must be"),
        (MODULE.replace('"battle": Duel()', '"golf": Duel()'), "`TaskMode`"),
        (renamed("turf", ".core"), "the extension .core belongs to the cores game"),
    ],
    ids=range(10),
)
def test_a_broken_machine_is_explained_and_harms_no_other(install, source, cause):
    install("turf", source)
    install("zebra", renamed("zebra", ".zebra"))
    assert list(registry.games()) == [*OURS, "zebra"]
    [problem] = registry.problems()
    assert cause in problem
    assert problem.endswith("Upgrade or uninstall corehill-turf.")
    with pytest.raises(InputError) as raised:
        registry.game_named("turf")
    assert str(raised.value) == problem


def test_commands_tell_of_a_broken_machine_only_where_it_matters(install):
    install("turf", "1 / 0")
    assert corehill("check", MINER).err == ""
    assert "ZeroDivisionError" in refused("check", written("roller.turf", ROLLER))
    listed = corehill("games", "--json")
    assert [game["name"] for game in listed.json] == OURS
    assert "ZeroDivisionError" in listed.err


def test_no_package_takes_one_of_our_names(install):
    install("cores", renamed("cores", ".other"), package="a-usurper")
    assert registry.game_named("cores").title == "Core Society"
    [problem] = registry.problems()
    assert "a-usurper, cannot be used: corehill has a game of the same name" in problem


def test_neither_of_two_namesakes_is_guessed_at(install):
    install("turf", MODULE, package="one-turf")
    install("turf", MODULE, package="other-turf")
    assert list(registry.games()) == OURS
    with pytest.raises(InputError, match="one-turf, cannot be used: other-turf has a game of the same name"):
        registry.game_named("turf")


def test_of_two_with_one_extension_the_first_keeps_it(install):
    install("turf", MODULE)
    install("surf", renamed("surf", ".turf"))
    assert list(registry.games()) == [*OURS, "surf"]
    assert "belongs to the surf game" in registry.problems()[0]


def test_a_damaged_record_of_entry_points_harms_no_machine(install, tmp_path):
    install("turf", MODULE)
    [record] = tmp_path.glob("site/*/entry_points.txt")
    record.write_text("[corehill.games]\nno equals sign\n")
    assert list(registry.games()) == OURS


def test_local_commands_work_for_a_machine_without_a_debugger(install):
    install("turf", MODULE)
    roller, idler = written("roller.turf", ROLLER), written("idler.turf", "paint")
    assert "2 words, no faults" in corehill("check", roller).out
    assert corehill("disassemble", roller).out == "paint\nright\n"
    assert corehill("battle", roller, idler, "--json").json["wins"] == [2, 0]
    assert "--budget" in refused("battle", roller, idler, "--budget", 5)
    assert "cannot run a program alone" in refused("run", roller)


def test_the_commands_start_without_looking_for_machines():
    script = (
        "import sys; from corehill.cli.app import build_app, command_in; "
        "build_app(command_in(['--server', 'here:1', 'games'])); print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert not loaded & {
        "importlib.metadata",
        "corehill_arena.machines.cores",
        "numba",
        "numpy",
        "sqlalchemy",
    }
