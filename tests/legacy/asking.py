"""What the tests of release 0.1.0's searches share."""

import math

from pydantic import TypeAdapter

from common.engine.validation import validate
from windwell.legacy.request import Request


def ask(percent=2, **keys):
    return validate(Request, {"max_unmet_percent": percent, **keys})


def codes(messages):
    return [message.code for message in messages]


def wind_investment(rotor_m, tank_m3):
    return 400 * math.pi / 4 * rotor_m**2 + 75 * tank_m3


def survives_json(result):
    adapter = TypeAdapter(type(result))
    return adapter.validate_json(adapter.dump_json(result)) == result
