"""A contest or tournament whose timer fails holds up no other."""

import time

from sqlalchemy import select, update

from corehill.requests import ContestHill, ContestPlan, SaveContest
from corehill_server.store.contest_models import Contest
from corehill_server.store.tournament_models import Tournament
from tests.support import cups
from tests.support.databases import writing
from tests.support.servers import scorer, tiny_hill, wait_until


def test_the_others_keep_time_and_the_broken_one_recovers(start_server, database):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, database=database)
    host = server.host()
    for title in ("Broken", "Sound"):
        host.call(SaveContest(plan=ContestPlan(title=title, seconds=3600, hill=ContestHill(like="tiny"))))
    cups.create(host, "cup", starts_at=time.time() + 3600)
    for points, client in enumerate([host, server.player("ada")], 1):
        cups.enter(client, "cup", scorer(points))

    def edit(change_it):
        with writing(server) as change:
            change_it(change.session, *change.session.scalars(select(Contest).order_by(Contest.id)))

    plans = []

    def spoil(session, broken, sound):
        plans.append(broken.plan)
        broken.plan = {"title": 7}
        broken.starts_at = sound.starts_at = time.time()

    edit(spoil)
    wait_until(lambda: host.contest("sound").status == "running")
    edit(lambda session, *_: session.execute(update(Tournament).values(starts_at=time.time())))
    assert cups.once(host, "cup", "finished").winners == ["ada"]
    assert server.log.read_text().count("the timer of contest broken has failed") == 1

    edit(lambda session, broken, _: setattr(broken, "plan", plans[0]))
    wait_until(lambda: host.contest("broken").status == "running")
    wait_until(lambda: "the timer of contest broken is no longer failing" in server.log.read_text())
