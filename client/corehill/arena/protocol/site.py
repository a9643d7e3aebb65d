from corehill_arena.protocol.site import *
