from corehill_arena.protocol.recovery import *
