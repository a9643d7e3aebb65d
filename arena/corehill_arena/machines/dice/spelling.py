"""The ways that people write dice: `26 35`, `26 - 35`, `2-6 3-5`, `2 6  3 5`, `2635` and die faces."""

import re

from corehill_arena.machines.dice.table import BLANK, value_of
from corehill_arena.toolkit.assembling import Fault, Token

_DIE_FACES = "".join(map(chr, range(ord("\N{DIE FACE-1}"), ord("\N{DIE FACE-6}") + 1)))
_DASHES = "-\N{HYPHEN}\N{NON-BREAKING HYPHEN}\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}"
_EMOJI_SELECTORS = "\N{VARIATION SELECTOR-15}\N{VARIATION SELECTOR-16}"
_TO_DIGITS = str.maketrans(_DIE_FACES, "123456", _DASHES + _EMOJI_SELECTORS)


def digits_of(token: Token) -> str:
    """A token's dice as digits. A lone dash, which only separates values, has none."""
    return token.text.translate(_TO_DIGITS)


def is_dice(token: Token) -> bool:
    return bool(re.fullmatch("[0-9_]+", digits_of(token)))


def regrouped(tokens: list[Token], room: int) -> list[Token]:
    """One token a value, where the dice were run together or written apart. `room` values are expected."""
    tokens = [token for token in tokens if digits_of(token)]
    # Where there is room for both, two lone digits are more likely two values that each lack a die.
    apart = len(tokens) > room or any(token.text[0] in _DIE_FACES for token in tokens[:1])
    values: list[Token] = []
    for token in tokens:
        if apart and values and _is_one_die(values[-1]) and _is_one_die(token):
            values[-1] = values[-1]._replace(text=values[-1].text + token.text)
        else:
            values += _halves(token)
    return values


def read_dice(token: Token, role: str) -> int:
    digits = digits_of(token)
    if not digits.strip("_"):
        return BLANK
    if len(digits) != 2:
        count = "one die" if len(digits) == 1 else f"{len(digits)} dice"
        fix = "A value is two dice, 11 to 66."
        if len(digits) == 1 and digits in "123456":
            fix = f"Write both dice, such as 1{digits}. Values count from 11, which is zero."
        raise Fault(token, f"The {role} {token.quoted} has {count}.", fix)
    if not re.fullmatch("[1-6]{2}", digits):
        fix = "Dice show 1 to 6, so 21 follows 16. For a plain number, write it as =17."
        raise Fault(token, f"The {role} {token.quoted} is not a pair of dice.", fix)
    return value_of(digits)


def _is_one_die(token: Token) -> bool:
    return is_dice(token) and len(digits_of(token)) == 1


def _halves(token: Token) -> list[Token]:
    digits = digits_of(token)
    if len(digits) != 4 or not is_dice(token):
        return [token]
    return [
        token._replace(text=digits[:2]),
        Token(digits[2:], token.line, token.column + len(token.text) - 2),
    ]
