import tomllib
from pathlib import Path

from packaging.requirements import Requirement


def test_every_library_has_a_floor_for_make_to_test():
    libraries = []
    for file in Path(__file__).parents[2].glob("[ceop]*/**/pyproject.toml"):
        project = tomllib.loads(file.read_text())["project"]
        for group in project["dependencies"], *project.get("optional-dependencies", {}).values():
            libraries += [need for need in map(Requirement, group) if need.name != "wsrp"]
    assert libraries
    assert [need for need in libraries if ">=" not in str(need.specifier)] == []
