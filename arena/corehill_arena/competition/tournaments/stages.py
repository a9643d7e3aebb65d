"""What the brackets of a knock-out tournament, and their stages, are called."""

BRACKET_TITLES = {
    "main": "Bracket",
    "winners": "Winners' bracket",
    "losers": "Losers' bracket",
    "final": "Grand final",
}

_CLOSING_STAGES = ("Final", "Semi-finals", "Quarter-finals")


def stage_title(bracket: str, stage: int, last_stage: int) -> str:
    """Stages count from 1, and `last_stage` is that of the same bracket."""
    left = last_stage - stage
    if bracket == "main":
        return _CLOSING_STAGES[left] if left < len(_CLOSING_STAGES) else f"Round of {2 ** (left + 1)}"
    if bracket == "final":
        return "Grand final" if stage == 1 else "Deciding final"
    side = "Winners'" if bracket == "winners" else "Losers'"
    return f"{side} round {stage}" if left else f"{side} final"
