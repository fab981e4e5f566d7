"""Writes the package of a new plugin."""

import re
import shutil
from importlib import resources, util
from pathlib import Path
from string import Template

import wsrp

SOLVE_OPTIONS = {
    "crossover": "--crossover $name",
    "mutation": "--mutation $name",
    "repair": "--engine genga --repair tcr --repair wsr --repair $name",
    "parents": "--parents $name",
    "ruin": "--ruin $name",
    "acceptance": "--acceptance $name",
    "insertion": "--insertion $name",
    "improver": "--engine exact --improver $name",
    "term": "--term $name",
    "engine": "--engine $name",
}
"""The kinds that have a template, with the options that make `wsrp solve` use one."""

LONGEST_NAME = 30

_VALID_NAME = re.compile(r"[a-z0-9]+([-_][a-z0-9]+)*")
_NAMED_IN_RUNS = *SOLVE_OPTIONS, "selection"


def write_package(name: str, kind: str) -> Path:
    """Write `wsrp-NAME` in the current folder: all of it, or nothing."""
    _refuse_invalid(name)
    _refuse_taken(name)
    folder = Path(f"wsrp-{name}")
    try:
        folder.mkdir()
    except FileExistsError:
        raise wsrp.InputError(
            "exists already. Choose another name, or move it away.", file=str(folder)
        ) from None
    except OSError as error:
        raise _unwritable(folder, error) from None
    try:
        _fill(folder, name, kind)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    return folder


def solve_command(name: str, kind: str) -> str:
    options = Template(SOLVE_OPTIONS[kind]).substitute(name=name)
    return f"wsrp solve --sample {options} --time-limit 2"


def package_name(name: str) -> str:
    return "wsrp_" + name.replace("-", "_")


def _fill(folder: Path, name: str, kind: str) -> None:
    package = package_name(name)
    values = {"name": name, "kind": kind, "package": package, "solve": solve_command(name, kind)}
    templates = {
        "pyproject.toml": "pyproject",
        "README.md": "readme",
        f"{package}/__init__.py": kind,
        f"tests/test_{package}.py": "test",
    }
    for path, template in templates.items():
        text = (resources.files("wsrp_devkit") / "_templates" / f"{template}.txt").read_text(
            "utf-8"
        )
        try:
            (folder / path).parent.mkdir(exist_ok=True)
        except OSError as error:
            raise _unwritable(folder, error) from None
        wsrp.write_file(folder / path, Template(text).substitute(values).encode())


def _unwritable(folder: Path, error: OSError) -> wsrp.InputError:
    message = f"cannot be written: {error.strerror}. Run the command in another folder."
    return wsrp.InputError(message, file=str(folder))


def _refuse_invalid(name: str) -> None:
    nearest = "-".join(re.findall(r"[a-z0-9]+", name.lower())).removeprefix("wsrp-")
    advice = f" Try {nearest!r}." if 0 < len(nearest) <= LONGEST_NAME else ""
    if not _VALID_NAME.fullmatch(name) or len(name) > LONGEST_NAME:
        raise wsrp.InputError(
            f"{name!r} cannot name a plugin. Use up to {LONGEST_NAME} lower-case letters and "
            f"digits, with single hyphens or underscores between them.{advice}"
        )
    if name.startswith(("wsrp-", "wsrp_")):
        raise wsrp.InputError(f"Leave out 'wsrp-': the package gets that prefix anyway.{advice}")
    if name == "none":
        raise wsrp.InputError("'none' is taken: `--repair none` means no repair. Choose another.")


def _refuse_taken(name: str) -> None:
    """Kinds share their names, for `--set NAME.PARAMETER` does not say which kind it means."""
    registry, package = wsrp.registry(), package_name(name)
    holders = [
        f"the {offer.kind} {offer.name!r} of {plugin.distribution}"
        for plugin in registry.plugins
        for offer in plugin.offers
        if offer.kind in _NAMED_IN_RUNS and offer.name == name
    ]
    holders += [
        f"the plugin {plugin.name!r} of {plugin.distribution}"
        for plugin in registry.plugins
        if package_name(plugin.name) == package
    ]
    if any(term.group == name for term in registry.all(wsrp.Term)):
        holders.append(f"the weight group {name!r}")
    holders += [f"the package {package}"] if util.find_spec(package) else []
    if holders:
        raise wsrp.InputError(f"The name {name!r} is taken by {holders[0]}. Choose another.")
