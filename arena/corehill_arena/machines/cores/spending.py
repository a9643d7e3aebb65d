"""What a warrior's energy goes on."""

KINDS = {
    "spreading": "writing to blank and friendly cores, and starting them",
    "attacking": "WKN, DSC, and writing to or starting a rival's cores",
    "shielding": "ISE and DSE",
    "scoring": "ISC",
    "idle": "running to no effect, or left unspent",
    "rival": "running a rival's words in its own cores",
}
SPREADING, ATTACKING, SHIELDING, SCORING, IDLE, RIVAL = range(len(KINDS))
