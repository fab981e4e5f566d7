"""Pins all that programs, plugins and stored files may rely on.

A line of surface.txt may never go. After a deliberate addition, run this file to rewrite it.
"""

import enum
import importlib
import inspect
import pkgutil
import re
from pathlib import Path

import attrs
import typer

import wsrp
from wsrp._cli.app import COMMANDS, build
from wsrp._day.commitments import Commitments
from wsrp._plugins import hooks

PINNED = Path(__file__).with_name("surface.txt")
ROOT = Path(__file__).parents[2]
MODULES = ["wsrp", "wsrp.events", "wsrp.kernels", "wsrp.cli", "wsrp.patterns"]
MODULES += ["wsrp.walking", "wsrp_devkit.testing", "wsrp_study"]
KINDS = "Crossover Mutation Repair Selection Term Engine Reader PlanReader Writer Observer Command"
KINDS += " Completion RoadSource View Ruin Acceptance Parents Insertion Improver"
MADE_BY_WSRP = {
    *("Concern", "Hours", "Saving"),
    *("Alternative", "Breach", "Change", "Day", "Explanation", "Obstacle", "OperatorStatistics"),
    *("Call", "Round", "LogLine", "RotaEvent", "Update", "WhatIf"),
    *("Phase", "Plugin", "Progress", "Registry", "Result", "Score", "Search", "OpenImprover"),
}
"""Their constructors are private."""


def packages():
    return sorted(path.parent for path in ROOT.glob("[ceop]*/**/wsrp*/__init__.py"))


def arguments(name, function):
    """A line for each argument, so that a new one is an addition."""
    yield f"{name}()"
    given = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for place, parameter in enumerate(given):
        where = place if parameter.kind is parameter.POSITIONAL_OR_KEYWORD else parameter.kind.name
        need = "required" if parameter.default is parameter.empty else "optional"
        yield f"{name}({parameter.name}) {str(where).lower()} {need}"


def members(name, cls):
    if issubclass(cls, enum.Enum):
        yield from (f"{name}.{member}" for member in cls.__members__)
        return
    if issubclass(cls, tuple):
        yield from (f"{name}.{field} {place}" for place, field in enumerate(cls._fields))
        return
    for base in (base for base in cls.__mro__ if base.__module__.startswith("wsrp")):
        set_in_init = re.findall(r"self\.([a-z]\w*)\b[^=\n(]*=[^=]", inspect.getsource(base))
        yield from (f"{name}.{member}" for member in set_in_init if not attrs.has(cls))
        for member, value in vars(base).items():
            if member.startswith("_"):
                continue
            if inspect.isfunction(value) or isinstance(value, classmethod):
                yield from arguments(f"{name}.{member}", getattr(cls, member))
            else:
                yield f"{name}.{member}"
    if cls.__name__ not in MADE_BY_WSRP and inspect.isfunction(cls.__init__):
        yield from arguments(name, cls.__init__)


def python_names():
    yield from members("wsrp.Day.commitments", Commitments)
    for module in map(importlib.import_module, MODULES):
        for short in module.__all__:
            name, value = f"{module.__name__}.{short}", getattr(module, short)
            yield name
            if inspect.isclass(value) and value.__module__.startswith("wsrp"):
                yield from members(name, value)
            elif inspect.isfunction(inspect.unwrap(value)):
                yield from arguments(name, value)


def options(name, command):
    yield name
    place = 0
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            yield f"{name} argument {place}"
            place += 1
        else:
            yield from (f"{name} {flag}" for flag in parameter.opts + parameter.secondary_opts)
    for inner, each in getattr(command, "commands", {}).items():
        yield from options(f"{name} {inner}", each)


def command_line():
    for name in [*COMMANDS, *(command.name for command in wsrp.registry().all(wsrp.Command))]:
        yield from options(f"$ wsrp {name}", typer.main.get_command(build(name)).commands[name])


def plugins():
    yield from (f"hook {name}" for name in vars(hooks) if name.startswith("wsrp_"))
    for kind in KINDS.split():
        for offer in wsrp.registry().all(getattr(wsrp, kind)):
            yield f"{offer.kind} {offer.name}"
            for parameter in getattr(offer, "parameters", ()):
                yield f"{offer.kind} {offer.name}.{parameter.name}"


def surface():
    return {*python_names(), *command_line(), *plugins()}


def test_the_surface_is_as_pinned():
    pinned, found = set(PINNED.read_text().splitlines()), surface()
    assert not pinned - found, "These were released, and must keep working."
    assert not found - pinned, "Make these private, or pin them for good."


def test_every_package_is_typed_and_keeps_its_modules_private():
    assert len(packages()) > 25
    for package in packages():
        assert (package / "py.typed").is_file()
        modules = [module.name for module in pkgutil.iter_modules([str(package)])]
        public = {f"{package.name}.{name}" for name in modules if not name.startswith("_")}
        assert public <= {*MODULES, "wsrp.unstable"}


def test_no_function_of_a_package_shares_a_name_with_one_of_its_modules():
    """Importing the module would replace the function."""
    for package in packages():
        defined = re.findall(r"^def (\w+)", (package / "__init__.py").read_text(), re.MULTILINE)
        modules = {module.name for module in pkgutil.iter_modules([str(package)])}
        assert not modules & set(defined), package.name


if __name__ == "__main__":
    PINNED.write_text("".join(f"{line}\n" for line in sorted(surface())))
