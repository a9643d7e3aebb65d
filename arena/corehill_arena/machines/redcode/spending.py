"""What a warrior's steps go on."""

from corehill_arena.machines.redcode.instructions import Op

_OPCODES = {
    "copying": (Op.MOV,),
    "splitting": (Op.SPL,),
    "looking": (Op.JMZ, Op.JMN, Op.SLT, Op.CMP, Op.SEQ, Op.SNE),
    "computing": (Op.ADD, Op.SUB, Op.MUL, Op.DIV, Op.MOD, Op.LDP, Op.STP),
    "looping": (Op.JMP, Op.DJN, Op.NOP),
    "dying": (Op.DAT,),
}

KINDS = {
    "copying": "MOV: bombs, and copies of itself",
    "splitting": "SPL",
    "looking": "JMZ, JMN and comparisons",
    "computing": "arithmetic and P-space",
    "looping": "JMP, DJN and NOP",
    "dying": "its own DATs, and empty core",
    "rival": "whatever a rival put there",
}
MEASURED_KINDS = ("copying", "splitting", "looking")
RIVAL = list(KINDS).index("rival")
KIND_OF = tuple(next(at for at, kind in enumerate(KINDS) if op in _OPCODES.get(kind, ())) for op in Op)
"""By opcode."""
