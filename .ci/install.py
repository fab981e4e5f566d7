"""Does what `make` does before testing, for a system without it.

Run it in a virtual environment. It installs every piece there, editable, with the tools for tests.
"""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
FOLDERS = "operators", "engines", "plugins", "problems"


def run(*words: str) -> None:
    if code := subprocess.call([sys.executable, "-m", *words], cwd=ROOT):
        sys.exit(code)


if sys.prefix == sys.base_prefix:
    sys.exit("Make a virtual environment first, with `python -m venv .venv`, and activate it.")
pieces = ["core"]
for folder in FOLDERS:
    for project in sorted(ROOT.glob(f"{folder}/*/pyproject.toml")):
        name = project.parent.name
        pieces.append(f"{folder}/{name}[serve]" if name == "serve" else f"{folder}/{name}")
editable = [f"--editable=./{piece}" for piece in pieces]
run("pip", "install", "--quiet", "uv")
run("uv", "pip", "install", "--quiet", "--python", sys.executable, "--group", "dev", *editable)
