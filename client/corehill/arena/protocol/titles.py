from corehill_arena.protocol.titles import *
