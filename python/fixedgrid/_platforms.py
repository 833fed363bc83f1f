"""The one name of each satellite. An earlier release stored some as their files spelled them."""
import json
import re
from pathlib import Path

_NAMES: dict[str, str] = json.loads(Path(__file__).with_name("platforms.json").read_text())


def named(spelling: str) -> str:
    """An unknown name stays."""
    return _NAMES.get(re.sub(r"[-_ ]|(?<!\d)0", "", spelling.upper())) or re.sub(r"^MTI(\d)$", r"MTG-I\1", spelling)
