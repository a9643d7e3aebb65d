"""Reading pictures back."""

import base64
import io
import json
import re

import numpy as np
from PIL import Image, ImageSequence

STAGE, PANEL = np.s_[:, :560], np.s_[:, 560:]


def pixels(data):
    return np.asarray(Image.open(io.BytesIO(data)).convert("RGB")).astype(int)


def gif_frames(data):
    """Each as a reader sees it, with its milliseconds."""
    frames = ImageSequence.Iterator(Image.open(io.BytesIO(data)))
    return [(np.asarray(frame.convert("RGB")), frame.info["duration"]) for frame in frames]


def reel_of(page):
    reel = json.loads(re.search(r'id="reel">(.*?)</script>', page.decode())[1])
    return reel | {"frames": [base64.b64decode(frame) for frame in reel["frames"]]}


def count_of(colour, image):
    return int((np.abs(image - np.array(colour)).max(axis=2) <= 6).sum())
