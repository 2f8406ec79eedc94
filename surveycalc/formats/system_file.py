"""A ground system as a JSON file."""

import json

from surveycalc.formats.json_text import parse_json
from surveycalc.formats.text import decode
from surveycalc.ground.record import system_from_record, system_record
from surveycalc.ground.system import GroundSystem


def write_system(system: GroundSystem) -> str:
    return json.dumps(system_record(system), indent=2) + "\n"


def read_system(data: bytes) -> GroundSystem:
    return system_from_record(parse_json(decode(data)))
