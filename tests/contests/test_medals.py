"""A contest's medals are on its players' profiles."""

from tests.support.contests import act, at, begun, contest


def medals(domain):
    found = {name: domain.profile(name).contest_medals for name in ("p1", "p2", "p3", "p4")}
    return {name: [(one.medal, one.name) for one in won] for name, won in found.items() if won}


def test_medals_come_at_the_finish_and_follow_a_ban(domain):
    begun(domain, [4, 3, 2, 1])
    at(domain, 20)
    assert medals(domain) == {}
    act(domain, "end")
    assert contest(domain).status == "finished"
    assert medals(domain) == {
        "p1": [("gold", "night")],
        "p2": [("silver", "night")],
        "p3": [("bronze", "night")],
    }
    domain.ban("p1")
    domain.play()
    assert medals(domain) == {
        "p2": [("gold", "night")],
        "p3": [("silver", "night")],
        "p4": [("bronze", "night")],
    }
