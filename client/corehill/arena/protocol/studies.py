from corehill_arena.protocol.studies import *
