"""Runs the command lines of a release, and holds their outputs against the stored ones.

A stored `.txt` must come back exactly. A `.json` has an object on each line: all its fields must
come back with their types, and those that answer the question with their values. A `.cpf` must come
back with the same version, input and claim. The loop may be another one.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from jsonschema import Draft202012Validator  # type: ignore[import-untyped]

SCHEMAS = Path(__file__).resolve().parents[2] / "loopfinder/schema"
ANSWERING_FIELDS = {
    *("format_version", "id", "file", "category", "answer", "reason.kind"),
    *("reason.steps", "reason.depth", "error.line", "result", "solution", "count", "fit.kind"),
}
CLAIM = ["cpfVersion", "input", "property", "answer"]


@dataclass
class Case:
    """A line of `commands.txt`."""

    code: int
    stored: Path | None
    command: str


def cases(release: Path) -> Iterator[Case]:
    for line in (release / "commands.txt").read_text().splitlines():
        if line and not line.startswith("#"):
            code, stored, command = line.split(maxsplit=2)
            yield Case(int(code), None if stored == "-" else release / stored, command)


def run(case: Case, release: Path, binaries: Path) -> subprocess.CompletedProcess[bytes]:
    with tempfile.TemporaryDirectory() as scratch:
        path = f"{binaries}{os.pathsep}{os.environ['PATH']}"
        return subprocess.run(
            ["bash", "-o", "pipefail", "-c", case.command],
            cwd=release,
            env={**os.environ, "PATH": path, "SCRATCH": scratch, "LC_ALL": "C"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )


def objects(text: bytes) -> list[Any]:
    return [json.loads(line) for line in text.splitlines() if line]


def schema_faults(name: str, text: bytes) -> Iterator[str]:
    validator = Draft202012Validator(json.loads((SCHEMAS / f"{name}.schema.json").read_text()))
    for line in objects(text):
        yield from (f"not in the schema: {error.message}" for error in validator.iter_errors(line))


def changes(old: Any, new: Any, path: str = "") -> Iterator[str]:
    """What a reader of `old` would miss in `new`."""
    if type(old) is not type(new) or (path in ANSWERING_FIELDS and old != new):
        yield f"`{path}` was {json.dumps(old)}, and is {json.dumps(new)}"
    elif isinstance(old, dict):
        for key, value in old.items():
            field = f"{path}.{key}".lstrip(".")
            yield from changes(value, new[key], field) if key in new else [f"`{field}` is gone"]
    elif isinstance(old, list) and old and (isinstance(old[0], dict) or path == "solutions"):
        # The lengths may differ. Terms and positions are left to the schema.
        for element in new:
            yield from changes(old[0], element, f"{path}[]")


def fields(value: Any, path: str) -> Iterator[str]:
    """The paths of all fields, also of those within arrays."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from fields(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for element in value:
            yield from fields(element, f"{path}[]")


def claim(certificate: bytes) -> list[bytes]:
    answer, _, document = certificate.partition(b"\n")
    parts = ElementTree.fromstring(document or b"<none/>")
    return [answer, *(ElementTree.tostring(it).strip() for it in parts if it.tag in CLAIM)]


def faults(case: Case, done: subprocess.CompletedProcess[bytes]) -> Iterator[str]:
    if done.returncode != case.code:
        yield f"exit code {done.returncode}, not {case.code}: {done.stderr.decode()}"
        return
    if case.stored is None:
        return
    old, new = case.stored.read_bytes(), done.stdout
    if case.stored.suffix == ".json":
        if len(objects(old)) != len(objects(new)):
            yield f"{len(objects(new))} lines, not {len(objects(old))}"
        for pair in zip(objects(old), objects(new), strict=False):
            yield from changes(*pair)
        if case.command.startswith("loopfinder"):
            yield from schema_faults("result", old + new)
    elif claim(old) != claim(new) if case.stored.suffix == ".cpf" else old != new:
        yield f"it prints\n{new.decode()}and not\n{old.decode()}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="the folder with commands.txt")
    parser.add_argument("binaries", type=Path, help="the folder with loopfinder and co4")
    parser.add_argument("--record", action="store_true", help="store the outputs that are missing")
    options = parser.parse_args()

    found: list[str] = []
    stored_fields: set[str] = set()
    produced_fields: set[str] = set()
    for case in cases(options.release):
        done = run(case, options.release, options.binaries.resolve())
        is_missing = case.stored is not None and not case.stored.exists()
        if options.record and case.stored and is_missing and done.returncode == case.code:
            case.stored.write_bytes(done.stdout)
        found += (f"{case.command}: {fault}" for fault in faults(case, done))
        if case.stored and case.stored.suffix == ".json":
            program = case.command.split()[0]
            stored_fields.update(fields(objects(case.stored.read_bytes()), program))
            produced_fields.update(fields(objects(done.stdout), program))
    # An array may be empty in one result, but not in all.
    found += (f"no result has {field}" for field in sorted(stored_fields - produced_fields))

    requests = (options.release / "requests.jsonl").read_bytes().splitlines()
    found += schema_faults("request", b"\n".join(it for it in requests if it.startswith(b"{")))
    sys.exit("\n".join(found) or None)


if __name__ == "__main__":
    main()
