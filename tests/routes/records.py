from django.core.files.uploadedfile import SimpleUploadedFile

from projects.sites.changes import changing
from sizing.records import uploads
from sizing.records.arrival import RecordDestination
from sizing.records.jobs import ReadUpload
from sizing.records.stored import store_record
from sizing.records.using import use_record
from tests.routes import EDIT, MEMBERS, SIGNED_IN, Route, Rule, organisation, scenario
from tests.wind import series

OUTSIDERS = ("viewer", "editor")
SENDER = Rule(("editor",))


def used_record(world):
    data = series([5.0] * 365, step_s=86_400)
    record = store_record(world.organisation.pk, "Airport", data, created_by=world.people["owner"])
    used_at = world.scenario
    with changing(used_at, None):
        use_record(used_at, record)
    return [record.code]


def _held(world):
    destination = RecordDestination(world.organisation.pk, world.people["editor"], world.scenario)
    file = SimpleUploadedFile("mast.csv", b"Time,Wind\n2024-01-31 13:00,4\n2024-01-31 14:00,5")
    upload = uploads.hold(file, "Mast", destination)
    uploads.settle(upload, uploads.read(upload))
    return upload


def upload(world):
    return [_held(world).code]


def job(world):
    return [ReadUpload.start(_held(world)).code]


ROUTES = {
    "records": Route(SIGNED_IN),
    "record": Route(Rule(MEMBERS.allowed + OUTSIDERS), used_record),
    "record-correct": Route(Rule(MEMBERS.allowed, OUTSIDERS), used_record),
    "record-delete": Route(
        Rule(("owner", "administrator"), ("colleague", *OUTSIDERS)), used_record
    ),
    "record-upload": Route(MEMBERS, organisation),
    "record-fetch": Route(MEMBERS, organisation),
    "record-job": Route(SENDER, job),
    "upload": Route(SENDER, upload),
    "upload-cancel": Route(SENDER, upload),
    "wind-upload": Route(EDIT, scenario),
    "wind-fetch": Route(EDIT, scenario),
    "wind-climate": Route(EDIT, scenario),
    "wind-record": Route(EDIT, scenario),
}
