"""The name of a case or a mesh, from its values."""

import hashlib
import json
from dataclasses import fields, is_dataclass
from typing import Any


def digest(resolved: Any) -> str:
    """A short name for a resolved dataclass, the same whenever its values are."""
    text = json.dumps(_canonical(resolved), sort_keys=True)
    name = hashlib.sha256(text.encode()).hexdigest()[:12]
    # A spreadsheet would take 1234e5678901 for a number.
    return f"x{name[1:]}" if name.replace("e", "", 1).isdigit() else name


def _canonical(value: Any) -> Any:
    if is_dataclass(value):  # without the deep copy that asdict makes
        value = {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, dict):
        # Unset keys are left out, so that a new optional key renames no stored case.
        return {key: _canonical(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_canonical(item) for item in value]
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value + 0.0:.10g}"
    return value
