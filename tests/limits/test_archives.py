import base64
import json
import zlib

from django.urls import reverse

from common.engine import limits
from common.engine.limits import MB
from exchange.archive.container import MANIFEST
from sizing.engine.record_bytes import MAGIC
from sizing.models import SiteWind
from tests.api import stored_record
from tests.exchange.test_archive import export, repacked, send, unpacked, work
from tests.limits import files
from tests.limits.trials import mb, refused, trial, upload_zeros

JOB = ("projects.Job", "projects.Chunk")
SITES = "projects.site"


def archive(rows, blocks, **more):
    manifest = {"format": 1, "tables": {SITES: {"rows": rows, "sha256": ""}}}
    members = {MANIFEST: [json.dumps(manifest).encode()], f"{SITES}.jsonl": blocks}
    return files.zipped(members | more)


def refused_by_the_worker(world, content, words):
    def importing():
        response = send(world, content)
        work()
        return world.client("stranger").get(response.url)

    refused(importing, words, but=JOB)


@trial("ARCHIVE_BYTES", "ARCHIVE_UNPACKED_BYTES", "ARCHIVE_FILES", "ARCHIVE_ROWS")
def test_what_an_archive_states(world):
    client, url, most = world.client("stranger"), reverse("archive-import"), limits.ARCHIVE_BYTES
    refused(lambda: upload_zeros(client, url, most + 1), f"at most {mb(most)}")
    most = limits.ARCHIVE_UNPACKED_BYTES
    content = files.stating_size(archive(1, []), f"{SITES}.jsonl", most)
    refused(lambda: send(world, content), f"{mb(most)} when unpacked")
    most = limits.ARCHIVE_FILES
    content = archive(1, [], **{str(number): [] for number in range(most - 1)})
    refused(lambda: send(world, content), f"{most} files")
    most = limits.ARCHIVE_ROWS
    refused(lambda: send(world, archive(most + 1, [])), f"{most:,} rows")


@trial("ARCHIVE_ROW_BYTES", "ARCHIVE_ROW_VALUES")
def test_one_row_of_an_archive(world):
    most = limits.ARCHIVE_ROW_BYTES
    refused_by_the_worker(world, archive(1, files.repeated(b" ", most + 1)), f"up to {mb(most)}")
    most = limits.ARCHIVE_ROW_VALUES
    refused_by_the_worker(world, archive(1, [b"[", b"0," * most, b"0]"]), f"{most:,} values")


@trial("ARCHIVE_RECORD_BYTES", "ARCHIVE_AUTHORS")
def test_what_rows_hold(world, owner):
    SiteWind.objects.update(record=stored_record(world))
    world.site.comments.create(author=world.people["owner"], text="Dry")
    sound = unpacked(export(owner, world.project))

    packer, most = zlib.compressobj(), limits.ARCHIVE_RECORD_BYTES
    start, block = (packer.compress(bytes(MB)) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    data = base64.b64encode(MAGIC + b"\1" + start + block * (most // MB)).decode()
    table = "sizing.windrecordcontent"
    content = repacked(sound | {table: [sound[table][0] | {"data": data}]})
    refused_by_the_worker(world, content, f"more than {mb(most)}")

    most, (comment,) = limits.ARCHIVE_AUTHORS, sound["projects.comment"]
    comments = [comment | {"author": f"Author {number}"} for number in range(most)]
    content = repacked(sound | {"projects.comment": comments})
    refused_by_the_worker(world, content, f"more than {most} authors")
