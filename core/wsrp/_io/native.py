"""wsrp's own JSON files, described as any plugin's formats are."""

import json
from collections.abc import Mapping
from typing import Any

from wsrp._model.plan import Plan
from wsrp._plugins.extensions import PlanReader, Reader, Writer


def to_json(data: Mapping[str, Any]) -> bytes:
    """JSON with one record or matrix row a line, which reads and compares well."""
    return (_block(data, "") + "\n").encode(errors="backslashreplace")


def _block(value: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(value, Mapping) and value and len(indent) < 2:
        lines = [f"{inner}{_line(name)}: {_block(item, inner)}" for name, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        return "[\n" + ",\n".join(inner + _line(item) for item in value) + f"\n{indent}]"
    return _line(value)


def _line(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


READER = Reader(
    "json",
    lambda source: source.instance(source.json),
    summary="wsrp's own instance file",
    accepts=lambda source: source.json is not None,
)
PLAN_READER = PlanReader(
    "json",
    lambda source, instance: Plan.from_data(source.json),
    summary="wsrp's own plan file",
    accepts=lambda source: source.json is not None,
)
WRITER = Writer(
    "json",
    lambda score: to_json(score.plan.to_data()),
    summary="wsrp's own plan file",
    extensions=(".json",),
)
