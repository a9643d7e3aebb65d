"""Short battles on every bundled machine, as the arguments of `corehill.battle`."""

# It goes on splitting for as many steps as rounds have been played, so no two rounds are alike.
COUNTER = """
      ldp #1, count
      add #1, count
      stp.b count, #1
more  spl idle
count djn more, #0
idle  jmp 0
"""

BATTLES = {
    "cores": (["leech", "nurse"], "standard", {"width": 5, "height": 3, "budget": 6000, "rounds": 4}),
    "cores melee": (
        ["weed", "vandal", "snake"],
        "standard",
        {"width": 4, "height": 4, "budget": 4000, "rounds": 3},
    ),
    "redcode": (["grit", "fleck"], "94nano", {"rounds": 6}),
    "redcode melee": (["grit", "fleck", "peep"], "94nano", {"rounds": 6}),
    "P-space": (["turncoat", "mortar"], "94", {"cycles": 8000, "rounds": 6}),
    "P-space melee": ([COUNTER, "mortar", "broom"], "94", {"cycles": 3000, "rounds": 6}),
    "dish": (
        ["sprout", "hermit"],
        "dish",
        {"width": 6, "height": 4, "budget": 80, "rounds": 2, "mutation_rate": 0.01},
    ),
}
