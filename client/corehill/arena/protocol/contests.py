from corehill_arena.protocol.contests import *
