"""The README and docs/ stay true: their links resolve, and their examples give what they show."""

import doctest
import io
import re
import shlex
from urllib.parse import unquote

import pytest
from django.core.management import call_command

from tests.services import ROOT

README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]
FOLDERS = {path.name for path in ROOT.iterdir() if path.is_dir()} - {".git", ".venv"}
SOURCES = [
    path
    for folder in ROOT.iterdir()
    if folder.name == "benchmarks" or (folder / "__init__.py").exists()
    for path in folder.rglob("*.py")
]

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """Each relative link, as the file and the anchor that it leads to."""
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        name, _hash, anchor = unquote(link).partition("#")
        yield (page.parent / name).resolve() if name else page, anchor


def resolves(file, anchor):
    return file.exists() and (not anchor or anchor in anchors(file))


@each_page
def test_every_link_leads_to_a_file_and_a_heading(page):
    assert [f"{file.name}#{to}" for file, to in links(page) if not resolves(file, to)] == []


@each_page
def test_every_path_and_benchmark_that_is_named_exists(page):
    text = page.read_text("utf-8")
    paths = re.findall(r"(?<![\w/.-])([\w.]+)(/[\w./*-]*[\w/])", text)
    named = {folder + rest for folder, rest in paths if folder in FOLDERS and "VERSION" not in rest}
    named |= {f"benchmarks/{name}*" for name in re.findall(r"-m benchmarks\.([a-z_]+)", text)}
    assert [path for path in sorted(named) if not any(ROOT.glob(path.rstrip("/")))] == []


def test_the_readme_lists_every_page_and_every_picture_is_shown():
    assert set(PAGES[1:]) <= {file for file, _anchor in links(README)}
    shown = {file for page in PAGES for file, _anchor in links(page) if file.suffix == ".png"}
    assert shown == set((ROOT / "docs").rglob("*.png"))


def test_the_code_cites_pages_that_exist():
    cited = {
        (path.relative_to(ROOT), *found)
        for path in SOURCES
        for found in re.findall(r"(docs/[\w-]+\.md)(?:#([\w-]+))?", path.read_text("utf-8"))
    }
    assert cited
    assert [found for found in sorted(cited) if not resolves(ROOT / found[1], found[2])] == []


def test_the_readme_shows_what_recommend_prints(monkeypatch):
    monkeypatch.chdir(ROOT)
    session = re.search(r"```console\n\$ windwell (.*?)\n(.*?)```", README.read_text("utf-8"), re.S)
    output = io.StringIO()
    call_command(*shlex.split(session[1]), stdout=output)
    shown, printed = (" ".join(text.split()) for text in (session[2], output.getvalue()))
    start = shown.removesuffix(" […]")
    assert printed[: len(start)] == start


def test_the_python_examples_give_what_they_show(monkeypatch):
    monkeypatch.chdir(ROOT)
    ran = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False, encoding="utf-8")
    assert ran.attempted
    assert not ran.failed
