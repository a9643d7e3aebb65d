from corehill_arena.protocol.tournaments import *
