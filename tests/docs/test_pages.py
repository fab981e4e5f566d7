"""Runs the code that the documentation shows, and follows its links.

A page's `sh` and `python` blocks run in order, in one empty folder. Its `python` blocks share
their variables. Commands that must not run, such as `pip`, belong in `console` blocks.
"""

import contextlib
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

from support import cli

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/**/*.md"))]

NOT_FEASIBLE = 3
WSRP_IN_BASH = f'wsrp() {{ "$PYTHON" -m wsrp "$@" || [ $? = {NOT_FEASIBLE} ]; }}'
LOOK_ALIKES = "bash", "shell", "zsh", "py", "python3", "pycon"
ONLY_SHOWN = re.compile(r"(^|[;&|] *|-m )(make|pip3?|git|uv|sudo) ", re.MULTILINE)
SHELL_SYNTAX = re.compile(r"[|&;<>()$`*?{}~]")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text("utf-8"))


def run_page(page, folder):
    variables = {"__name__": "__main__"}
    for block in (token for token in tokens(page) if token.type == "fence"):
        language, line = block.info.strip().partition(" ")[0], block.map[0] + 1
        assert language not in LOOK_ALIKES, f"{page}:{line}: write sh, python or console"
        with contextlib.chdir(folder):
            if language == "python":
                exec(compile("\n" * line + block.content, str(page), "exec"), variables)
            elif language == "sh":
                run_shell(block.content, f"{page}:{line}")


def run_shell(script, place):
    assert not ONLY_SHOWN.search(script), f"{place}: move this to a console block"
    if (commands := plain_commands(script)) is None:
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        result = subprocess.run(
            ["bash", "-euo", "pipefail", "-c", f"{WSRP_IN_BASH}\n{script}"],
            env={**os.environ, "PATH": path, "PYTHON": sys.executable},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert result.returncode == 0, f"{place}: {result.stdout}{result.stderr}"
    for words in commands or ():
        result = cli(*words[1:])
        told = f"{place}: {shlex.join(words)}\n{result.stdout}{result.stderr}"
        assert result.returncode in (0, NOT_FEASIBLE), told


def plain_commands(script):
    """The words of each line, if all are `wsrp` commands that need no shell. That saves time."""
    try:
        lines = script.replace("\\\n", " ").splitlines()
        commands = [words for line in lines if (words := shlex.split(line, comments=True))]
    except ValueError:  # a quotation that runs over several lines
        return None
    plain = all(w[0] == "wsrp" and not SHELL_SYNTAX.search("".join(w)) for w in commands)
    return commands if plain else None


def links(page):
    for token in tokens(page):
        for part in [token, *(token.children or ())]:
            yield from filter(None, map(part.attrGet, ("href", "src")))
            if part.type.startswith("html"):
                yield from re.findall(r'(?:href|src)="([^"]*)"', part.content)


def anchors(page):
    parsed = tokens(page)
    titles = (parsed[i + 1].content for i, t in enumerate(parsed) if t.type == "heading_open")
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def leads_somewhere(page, link):
    parts = urlsplit(link)
    if parts.scheme or parts.netloc:
        return True
    target = page.parent / unquote(parts.path) if parts.path else page
    if parts.fragment and target.suffix == ".md" and target.is_file():
        return unquote(parts.fragment) in anchors(target)
    return target.exists()


def dead_links(page):
    return [link for link in links(page) if not leads_somewhere(page, link)]


@each_page
def test_the_code_runs(page, tmp_path):
    run_page(page, tmp_path)


@each_page
def test_links_and_pictures_exist(page):
    assert dead_links(page) == []


def page_of(folder, *blocks):
    page = folder / "page.md"
    page.write_text("".join(f"```{language}\n{code}\n```\n\n" for language, code in blocks))
    return page


def test_the_runner_shares_a_folder_and_variables_and_skips_what_is_only_shown(tmp_path):
    blocks = [
        ("sh", "wsrp generate --visits 3 \\\n  -o day.json  # (three)"),
        ("sh", "cp day.json copy.json"),
        ("console", "false"),
        ("python", "import wsrp"),
        ("python", "wsrp.write_instance(wsrp.read_instance('copy.json'), 'last.json')"),
    ]
    run_page(page_of(tmp_path, *blocks), tmp_path)
    assert (tmp_path / "last.json").exists()


@pytest.mark.parametrize(
    "block",
    [
        ("sh", "wsrp check missing.json"),
        ("sh", "wsrp check missing.json | cat\ntrue"),
        ("sh", "true && make --version"),
        ("bash", "true"),
        ("python", "assert False"),
    ],
)
def test_the_runner_notices_a_bad_block(block, tmp_path):
    with pytest.raises(AssertionError):
        run_page(page_of(tmp_path, block), tmp_path)


def test_the_runner_notices_dead_links(tmp_path):
    page = tmp_path / "page.md"
    alive = "[a](page.md) [b](#the-wsrp-title) [c](https://example.org) `[d](code.md)`"
    dead = '[e](gone.md) [f](page.md#gone) ![g](gone.png) <img src="gone.svg">'
    page.write_text(f"# The `wsrp` title\n\n{alive} {dead}")
    assert dead_links(page) == ["gone.md", "page.md#gone", "gone.png", "gone.svg"]
