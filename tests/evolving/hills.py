"""Hills on which a candidate takes a few milliseconds."""

import json

from tests.support.commands import written

SETTINGS = {
    "cores": "width = 4\nheight = 4\nbudget = 6000\nrounds = 8",
    "redcode": "core_size = 80\ncycles = 300\nprocesses = 80\nmax_length = 5\nrounds = 40",
    "genes": "width = 4\nheight = 4\nbudget = 60\nrounds = 2",
}
HOUSE = {
    "cores": ["miner.core", "nano/worm.core", "nano/moss.core"],
    "redcode": ["redcode/nano/grit.red", "redcode/nano/peep.red", "redcode/nano/fleck.red"],
    "genes": ["dish/hermit.genes", "dish/sprout.genes"],
}


def hill_text(game, rules="", house=None):
    house = json.dumps(HOUSE[game] if house is None else house)
    return (
        f'game = "{game}"\nformat = "hill"\nhouse = {house}\n[hill]\n{rules}\n[settings]\n{SETTINGS[game]}\n'
    )


def hill(game, rules="", house=None):
    return written("small.toml", hill_text(game, rules, house))
