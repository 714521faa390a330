"""Tests `scatter schema` against every example and fixture: check_schema.py PATH_TO_SCATTER."""

import json
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jsonschema import Draft7Validator

ROOT = Path(__file__).resolve().parents[2]


def mistakes(problem: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Copies of a problem that the schema must reject, each with what is wrong with it."""
    yield "an unknown solver", problem | {"solver": "none"}
    yield "an unknown key", problem | {"misspelt": 1}
    yield "text for a number", problem | {"tolerance": "small"}
    for key, table in problem.items():
        if isinstance(table, dict):
            yield f"an unknown key in {key}", problem | {key: table | {"misspelt": 1}}


def faults(validator: Draft7Validator, path: Path) -> Iterator[str]:
    problem = tomllib.loads(path.read_text(encoding="utf-8"))
    for error in validator.iter_errors(problem):
        yield f"{error.json_path}: {error.message}"
    for mistake, copy in mistakes(problem):
        if validator.is_valid(copy):
            yield f"{mistake} is accepted"


def main() -> int:
    schema = json.loads(subprocess.check_output([sys.argv[1], "schema"]))
    Draft7Validator.check_schema(schema)
    validator = Draft7Validator(schema)
    folders = ["crates/scatter/examples", "fixtures"]
    paths = sorted(
        path for folder in folders for path in (ROOT / folder).rglob("*.toml")
    )
    # A workload is named after its crate, and can be read only where that exists.
    crates = tuple(crate.name for crate in (ROOT / "crates").iterdir())
    paths = [
        path
        for path in paths
        if path.parent.name != "workloads" or path.stem.startswith(crates)
    ]
    found = [f"{path}: {fault}" for path in paths for fault in faults(validator, path)]
    print(*found, f"{len(paths)} problem files, {len(found)} faults", sep="\n")
    return 1 if found or not paths else 0


if __name__ == "__main__":
    sys.exit(main())
