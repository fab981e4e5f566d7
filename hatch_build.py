"""Bundles the core and every plugin folder into the all-in-one distribution."""

import tomllib
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

PATTERNS = ("core", "operators/*", "engines/*", "plugins/*", "problems/*")


def pieces(root: str) -> dict[Path, dict[str, Any]]:
    """Each distribution's folder, with its `[project]` table."""
    files = sorted(file for p in PATTERNS for file in Path(root).glob(f"{p}/pyproject.toml"))
    return {file.parent: tomllib.loads(file.read_text("utf-8"))["project"] for file in files}


class Metadata(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        needs: set[str] = set()
        extras: dict[str, list[str]] = {}
        entry_points: dict[str, dict[str, str]] = {}
        for project in pieces(self.root).values():
            needs.update(project["dependencies"])
            for extra, packages in project.get("optional-dependencies", {}).items():
                extras.setdefault(extra, []).extend(packages)
            for group, points in project.get("entry-points", {}).items():
                entry_points.setdefault(group, {}).update(points)
        metadata["dependencies"] = sorted(needs - {"wsrp"})
        metadata["optional-dependencies"] = extras
        metadata["entry-points"] = entry_points


class Packages(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise RuntimeError("The bundle cannot be editable. Run `make` to work on a checkout.")
        for folder, project in pieces(self.root).items():
            package = project["name"].replace("-", "_")
            build_data["force_include"][str(folder / package)] = package
