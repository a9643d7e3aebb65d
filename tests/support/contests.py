"""A contest named `night`, on the fake clock of the fixture `domain`."""

from corehill.requests import ContestFinal, ContestHill, ContestPlan, Pace
from corehill_server.domain.audience import Audience
from corehill_server.domain.contests import lookup, planning, running, views
from tests.support.domain import START

HILL = "night.hill"
FINAL = ContestFinal(pace=Pace(led_by="broadcast", seconds=1), points=600)


def plan(domain, **terms):
    usual = {"title": "Night", "starts_at": START + 10, "seconds": 100, "hill": ContestHill(like="tiny")}
    domain.write(planning.save, None, ContestPlan(**usual | terms))


def at(domain, seconds):
    domain.now = START + seconds
    domain.tick()


def act(domain, action):
    domain.write(running.run, "night", action)


def contest(domain, live=False):
    return domain.read(
        lambda session: views.detail(session, Audience(live=live), lookup.find(session, "night"))
    )


def board(domain, live=False):
    return [(line.rank, line.player, round(line.score)) for line in contest(domain, live).standings]


def begun(domain, strengths=(), **terms):
    plan(domain, **terms)
    at(domain, 10)
    for number, strength in enumerate(strengths, 1):
        domain.submit(f"p{number}", strength, HILL)
    domain.play()
