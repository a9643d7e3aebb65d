"""From `serve` on a new installation to a first rank on `beginner`, against the last release."""

from collections.abc import Iterator

from benchmarks import Row
from benchmarks.new_servers import new_server
from benchmarks.released import VERSION, released
from corehill_arena.support.bundled import EXAMPLES
from tests.support.releases import Release


def measure() -> Iterator[Row]:
    with released() as release:
        (listening, new, board), (_, old, old_board) = _first_rank(None), _first_rank(release)
    yield Row(
        "from `serve` on a new installation to a first rank on `beginner`",
        f"{new / old:.2f}x the time of {VERSION}",
        f"{new:.1f} s against {old:.1f} s; it listens after {listening:.1f} s",
        wrong=board != old_board,
    )


def _first_rank(release: Release | None) -> tuple[float, float, object]:
    with new_server(release) as (server, seconds):
        listening, player = seconds(), server.player("ada")
        player.wait(player.submit((EXAMPLES / "challenger.core").read_text(), "beginner").id)
        return listening, seconds(), [(one.name, one.score) for one in player.leaderboard("beginner")]
