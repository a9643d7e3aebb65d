"""A machine that was written for 0.2.0 passes today's checks, and plays on today's server."""

import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.plugins import environment_with, register
from tests.support.servers import ServerProcess

pytestmark = pytest.mark.slow


@pytest.fixture
def environment(tmp_path):
    site = tmp_path / "site"
    register(site, "corehill-joust", joust="corehill_joust:GAME")
    shutil.copy(Path(__file__).with_name("plugin_0_2_0.py"), site / "corehill_joust.py")
    return environment_with(site)


def test_it_passes_check_game(environment):
    script = "from corehill.testing import check_game; check_game('joust', ['rest'])"
    checked = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stderr


def test_it_battles_in_every_form_and_its_disassembler_checks_bytes(environment):
    script = """if True:
        import corehill
        knight = corehill.assemble("strike", "joust")
        pairings = [(one, "rest") for one in ("strike", knight, knight.code, b"\\x09")]
        *played, bad = corehill.play_pairings(pairings, game="joust", skip_bad=True)
        assert [result.tally(0) for result in played] == [(2, 0)] * 3
        assert "no program of the joust game" in str(bad)
    """
    checked = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stderr


def test_it_can_be_warmed(environment):
    command = [sys.executable, "-c", "import corehill; corehill.warm('joust')"]
    warmed = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert warmed.returncode == 0, warmed.stderr


def test_it_is_ranked_and_explained(environment, tmp_path):
    server = ServerProcess(tmp_path / "data", leagues={"joust.toml": 'game = "joust"\nformat = "hill"\n'})
    server.env = environment
    with closing(server):
        ada, bob = map(server.start().player, ["ada", "bob"])
        ada.wait(ada.submit("# name: Sleeper\nrest\n", "joust").id)
        report = bob.wait(bob.submit("# name: Knight\nstrike\n", "joust").id).report
        assert [(line.name, line.score) for line in report.standings] == [("Knight", 6), ("Sleeper", 0)]

        explanation = bob.explain(report.matches[0].id)
        knight = explanation.warriors[1]
        assert (knight.energy, [cost.line for cost in knight.lines]) == ({"turns": 12}, [2])
        assert [(moment.seat, moment.fatal) for moment in explanation.moments] == [(0, False)]
