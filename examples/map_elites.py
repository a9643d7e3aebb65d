"""MAP-Elites over Core War warriors: the best one for each way of playing.

Run it as `python map_elites.py [CANDIDATES]`. It prints its map, and saves the warriors in `elites/`.
"""

import random
import sys
from pathlib import Path
from statistics import fmean

import corehill

LEAGUE, ROUNDS, RIVALS = "94nano", 12, ["grit", "fleck", "peep"]
SIDE, CELLS_A_COLUMN = 8, 8


def evaluate(source):
    """Its niche and its score out of 300, both from one play against each rival."""
    duels = [corehill.measure([source, rival], LEAGUE, rounds=ROUNDS) for rival in rivals]
    spawned, touched = (fmean(duel[0][name] for duel in duels) for name in ("processes", "coverage"))
    niche = min(SIDE - 1, round(spawned).bit_length()), min(SIDE - 1, int(touched / CELLS_A_COLUMN))
    tallies = [duel.result.tally(0) for duel in duels]
    return niche, fmean(100 * (3 * wins + ties) / ROUNDS for wins, ties in tallies)


def offer(source):
    niche, score = evaluate(source)
    if niche not in elites or score > elites[niche][0]:
        elites[niche] = score, source


rivals = corehill.new_match(RIVALS, LEAGUE).programs  # Assembled once.
elites, chance = {}, random.Random(1)
offer("mov 0, 1")
for seed in range(int(sys.argv[1]) if sys.argv[1:] else 5000):
    (_, parent), (_, mate) = chance.choices(list(elites.values()), k=2)
    child = corehill.mutate(parent, LEAGUE, seed=seed)
    if chance.random() < 0.3 and mate != parent:
        child = corehill.crossover(child, mate, LEAGUE, seed=seed)
    offer(child)

print("Scores by processes spawned (down) and cells touched (across)")
print("    ", *(f"{column * CELLS_A_COLUMN:>4}+" for column in range(SIDE)))
for row in range(SIDE):
    scores = (f"{elites[row, at][0]:5.0f}" if (row, at) in elites else "    ." for at in range(SIDE))
    print(f"{(1 << row) // 2:>3}+", *scores)
print(f"{len(elites)} of {SIDE**2} niches are filled.")

Path("elites").mkdir(exist_ok=True)
for (row, column), (_, source) in elites.items():
    Path(f"elites/{row}-{column}.red").write_text(f";name Elite {row}-{column}\n{source}\n")
