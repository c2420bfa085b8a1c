"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil

import pytest

from cascinfer.cli import main
from cascinfer.support.locations import app_folder

ROOT = app_folder()
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if re.match(r"cascinfer [a-z]", line)]


@pytest.fixture
def with_samples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.filterwarnings("ignore::cascinfer.Notice")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_python_examples_print_what_their_comments_say(page, with_samples, capsys):
    source = "".join(blocks(page, "python"))
    exec(compile(source, page.name, "exec"), {})
    printed = capsys.readouterr().out.splitlines()
    assert [line for line in re.findall(r"^print\(.*\)  # → (.*)$", source, re.MULTILINE) if line not in printed] == []


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_commands_succeed(page, with_samples):
    for arguments in commands(page):
        if ">" in arguments:
            arguments = arguments[: arguments.index(">")]
        assert main(arguments) == 0, arguments


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page_of_the_manual():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []
