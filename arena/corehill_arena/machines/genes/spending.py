"""What a colony's energy goes on."""

KINDS = {
    "feeding": "Ingest, and the leaves' and burners' problems",
    "building": "the builders' problems, which make material",
    "spreading": "copying genes, making children and supplying them",
    "attacking": "making and expelling toxin, and sending genes into a rival's cells",
    "shielding": "thickening the wall, and closing ports",
    "idle": "running to no effect",
    "rival": "running a rival's genes in its own cells",
}
FEEDING, BUILDING, SPREADING, ATTACKING, SHIELDING, IDLE, RIVAL = range(len(KINDS))
