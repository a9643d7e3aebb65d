import corehill
from corehill_arena.machines.redcode.pmars_options import NUMBERS
from corehill_arena.support.bundled import EXAMPLES

HOUSE = EXAMPLES / "redcode"
IMP = ";name Imp\nmov 0, 1\n"
DWARF = ";name Dwarf\nadd #4, 3\nmov 2, @2\njmp -2\ndat #0, #0\n"
SITTER = ";name Sitter\njmp 0\n"
NANO = {"core_size": 80, "cycles": 800, "processes": 80, "max_length": 5}


def settings_of(flags):
    words = flags.split()
    return {NUMBERS[flag[1]]: int(value) for flag, value in zip(words[::2], words[1::2], strict=True)}


def assembled(source, **settings):
    """Lines may be parted by ` / `."""
    return corehill.assemble(source.replace(" / ", "\n"), "redcode", settings)


def listing(source, **settings):
    return corehill.disassemble(
        assembled(source, **settings).checked().code, "redcode", settings
    ).splitlines()
