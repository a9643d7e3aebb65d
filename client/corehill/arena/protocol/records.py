from corehill_arena.protocol.records import *
