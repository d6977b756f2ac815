"""BenchExec's tool-info module for loopfinder."""

import json
import os
from collections.abc import Sequence
from typing import Any

from benchexec import result
from benchexec.tools.template import BaseTool2

# The status of a MAYBE, by the kind of its reason. Any other is `unknown`.
STATUS_OF_REASON: dict[str, str] = {
    "timeout": result.RESULT_TIMEOUT,
    "memory": "OUT OF MEMORY",
    "worker_failed": f"{result.RESULT_ERROR} (worker failed)",
}


class Tool(BaseTool2):  # type: ignore[misc]  # BenchExec has no type annotations.
    """Finds loops in term and string rewrite systems.

    The limits of a run become --timeout, --memory and --jobs, unless the benchmark
    definition gives these options. The columns are `engine`, `steps`, `formulas`
    and `reason`.
    """

    def name(self) -> str:
        return "loopfinder"

    def executable(self, tool_locator: BaseTool2.ToolLocator) -> str:
        return str(tool_locator.find_executable("loopfinder"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="loopfinder"))

    def cmdline(
        self,
        executable: str,
        options: list[str],
        task: BaseTool2.Task,
        rlimits: BaseTool2.ResourceLimits,
    ) -> list[str]:
        jobs = value_of("--jobs", options)
        workers = int(jobs) if jobs and jobs.isdecimal() else None
        limits = {
            "--timeout": timeout(rlimits, workers),
            # In MiB, and only half, since loopfinder holds its budget by estimates.
            "--memory": rlimits.memory and max(1, rlimits.memory // 2 // 2**20),
            "--jobs": rlimits.cpu_cores,
        }
        derived = [
            f"{name}={value}"
            for name, value in limits.items()
            if value and value_of(name, options) is None
        ]
        file = task.single_input_file
        return [executable, "--format=json", *derived, *options, "--", file]

    def determine_result(self, run: BaseTool2.Run) -> str:
        answer = answer_in(run.output)
        if answer is None or run.exit_code.value != 0:
            return str(result.RESULT_ERROR)
        if answer["answer"] == "NO":
            return str(result.RESULT_FALSE_TERMINATION)
        unknown: str = result.RESULT_UNKNOWN
        return STATUS_OF_REASON.get(answer["reason"]["kind"], unknown)

    def get_value_from_output(
        self, output: Sequence[str], identifier: str
    ) -> str | None:
        answer = answer_in(output)
        if answer is None:
            return None
        value = {
            "engine": answer["engine"],
            "steps": answer["loop"] and len(answer["loop"]["steps"]),
            "formulas": len(answer["attempts"]),
            "reason": answer["reason"] and answer["reason"]["kind"],
        }.get(identifier)
        return None if value is None else str(value)


def timeout(rlimits: BaseTool2.ResourceLimits, workers: int | None) -> str:
    """The wall-clock seconds after which the answer is still within both time limits."""
    cores = rlimits.cpu_cores or len(os.sched_getaffinity(0))
    busy = min(workers or cores, cores)
    limits = [rlimits.walltime, rlimits.cputime and rlimits.cputime / busy]
    limit = min(filter(None, limits), default=float("inf"))
    return f"{limit - min(0.5, limit / 2):g}"


def value_of(name: str, options: Sequence[str]) -> str | None:
    """The value of an option, given as one word or as two."""
    for option, following in zip(options, [*options[1:], ""]):
        key, equals, value = option.partition("=")
        if key == name:
            return value if equals else following
    return None


def answer_in(output: Sequence[str]) -> dict[str, Any] | None:
    """The answer in a log, where it is mixed with standard error."""
    for line in reversed(output):
        try:
            answer = json.loads(line)
        except ValueError:
            continue
        if isinstance(answer, dict) and answer.get("format_version") == 1:
            return answer
    return None
