"""Equals share first place, but a hill has one king."""

from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.leagues import hill_boards
from corehill_server.domain.players import fame
from tests.support.servers import tiny_hill


def challenge(domain, player, strength):
    entry = domain.submit(player, strength, "ties")
    domain.play()
    return entry


def test_a_tie_for_first_takes_no_crown_and_so_loses_none(domain):
    domain.install({"ties.toml": tiny_hill(allow_copies=True)})
    king, equal = challenge(domain, "ada", 5), challenge(domain, "bob", 5)
    domain.write(fame.catch_up)
    assert [reign.entry for reign in domain.read(fame.hall, PUBLIC, "ties", 1).kings] == [king]
    report = domain.entry(equal).report
    assert (report.rank, report.took_crown, report.tied_with.entry) == (1, False, king)

    challenge(domain, "cyd", 9), challenge(domain, "dan", 1)
    events = domain.read(hill_boards.history, PUBLIC, None, None, 10)
    assert [(one.player, one.took_crown, one.tied_with) for one in reversed(events)] == [
        ("ada", True, None),
        ("bob", False, report.tied_with),
        ("cyd", True, None),
        ("dan", False, None),
    ]
    assert [[item.kind for item in domain.news(name)] for name in ("ada", "bob")] == [["dethroned"], []]
