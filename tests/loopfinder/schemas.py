"""Holds the JSON Schemas against what the binary, the one argument, reads and writes."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator  # type: ignore[import-untyped]

Json = dict[str, Any]

ROOT = Path(__file__).resolve().parents[2]
TOYAMA = str(ROOT / "benchmarks/toyama.xml")
ENDLESS: Json = {"problem": "(RULES a a b b -> b b b a a a)", "steps": "1..1000"}
BOUNCING: Json = {"problem": "(RULES r e -> l e, r l -> l r, s l -> s r r)", "engine": "automata"}
# Under innermost rewriting, its only loop has more steps than could be written down.
TOWER = f"""(VAR x) (STRATEGY INNERMOST) (RULES f(x) -> f(h({"s(" * 40}0{")" * 40}))
    h(0) -> 0  h(s(x)) -> k(h(x), h(x))  k(0, 0) -> 0)"""

# Each with the engine that finds its proof, or else the kind of its reason, or "error".
REQUESTS: list[tuple[Json, str]] = [
    ({"id": 1, "file": TOYAMA, "engine": "sat", "certificate": True}, "sat"),
    ({"id": "a", "file": TOYAMA, "engine": "unfold", "jobs": 1}, "unfold"),
    ({"problem": "(VAR x y) (RULES f(x) -> g(x, y))", "format": "trs"}, "variable"),
    ({"problem": "(VAR x) (RULES f(x) -> f(s(x)))", "steps": 1, "depth": 2}, "sat"),
    ({"problem": "(RULES a -> b, b ->= a)", "engine": "sat", "file": None}, "sat"),
    ({"problem": "(VAR x) (PAIRS F(x) -> F(x)) (RULES a -> b)", "steps": 1}, "sat"),
    ({**BOUNCING, "proofs": "all", "certificate": True}, "automata"),
    ({"file": TOYAMA, "steps": "1..2", "depth": 2, "certificate": True}, "ruled_out"),
    ({"file": TOYAMA, "steps": 20, "depth": 5, "memory": 1}, "memory"),
    ({"problem": "(RULES a -> b)", "engine": "unfold", "shard": "1/2"}, "exhausted"),
    ({"problem": "(RULES a -> a)", "category": "SRS_Cycle"}, "unsupported"),
    ({**ENDLESS, "timeout": 0.05, "strategy": "full"}, "timeout"),
    ({**ENDLESS, "id": "stop", "timeout": "inf"}, "cancelled"),
    ({"problem": "(RULES"}, "error"),
    ({"file": "absent.ari"}, "error"),
]
BAD_REQUESTS: list[Json] = [
    {},
    {"file": TOYAMA, "problem": "(RULES a -> a)"},
    {"file": TOYAMA, "timeuot": 1},
    {"file": TOYAMA, "timeout": 0},
    {"file": TOYAMA, "steps": 0},
    {"file": TOYAMA, "depth": "deep"},
    {"file": TOYAMA, "engine": "magic"},
    {"file": TOYAMA, "proofs": "some"},
    {"file": TOYAMA, "id": 1.5},
    {"cancel": 1, "id": 2},
]


def validator(name: str) -> Any:
    schema = json.loads((ROOT / f"loopfinder/schema/{name}.schema.json").read_text())
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


def run(options: list[str], lines: list[Json]) -> list[Json]:
    text = "".join(json.dumps(line) + "\n" for line in lines)
    command = [sys.argv[1], *options]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    return [json.loads(line) for line in done.stdout.splitlines()]


def kind(line: Json) -> str:
    return "error" if "error" in line else str(line["engine"] or line["reason"]["kind"])


def main() -> None:
    requests, results = validator("request"), validator("result")
    lines = [*(request for request, _ in REQUESTS), {"cancel": "stop"}]
    for line in lines:
        requests.validate(line)
    for line in BAD_REQUESTS:
        assert not requests.is_valid(line), line

    served = run(["--serve"], lines + BAD_REQUESTS)
    expected = [name for _, name in REQUESTS] + ["error"] * len(BAD_REQUESTS)
    assert list(map(kind, served)) == expected, list(map(kind, served))
    [single] = run(["--format", "json", TOYAMA], [])
    [row, bad_row] = run(["--format", "json", TOYAMA, "absent.ari"], [])
    [checked] = run(["--format", "json", "--check", "-", TOYAMA], [single])
    automaton, switched = run(["--serve", "--proofs", "all"], [BOUNCING, {"problem": TOWER}])
    [family] = run(["--serve"], [{**BOUNCING, "engine": "patterns"}])
    assert family["proof"]["kind"] == "pattern"
    cycle: Json = {"problem": "(RULES a b -> b a)", "category": "SRS_Cycle"}
    conditional: Json = {"problem": "(RULES p -> p | q -><- r  q -> s  r -> s)"}
    others = run(["--serve", "--proofs", "all"], [cycle, conditional])
    assert [it["proof"]["kind"] for it in others] == ["transport_system", "conditional_loop"]
    assert switched["proof"]["transformations"] == [{"kind": "switch_to_full"}]
    for line in [*served, single, row, bad_row, checked, automaton, switched, family, *others]:
        results.validate(line)

    results.validate({**single, "added": 1})
    damages: list[Json] = [
        {"answer": "YES"},
        {"answer": "MAYBE"},
        {"loop": None},
        {"loop": {**single["loop"], "start": [["f"]]}},
        {"loop": {**single["loop"], "context": ["x"]}},
    ]
    for damage in damages:
        assert not results.is_valid({**single, **damage}), damage

    results.validate({**automaton, "proof": {"kind": "added", "transformations": []}})
    damages = [{"kind": "loop"}, {"accepting": 0}, {"moves": [[1]]}, {"transitions": [{}]}]
    for damage in damages:
        assert not results.is_valid({**automaton, "proof": automaton["proof"] | damage}), damage
    assert not results.is_valid({**automaton, "loop": single["loop"]})


if __name__ == "__main__":
    main()
