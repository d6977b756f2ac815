"""Tests of the limits and statuses that a run without control groups cannot reach."""

import json
import unittest

from benchexec.util import ProcessExitCode
from toolinfo.loopfinder import Tool


def limits(*options: str, **rlimits: int) -> list[str]:
    task = Tool.Task.with_files(["a.ari"])
    command = Tool().cmdline("lf", list(options), task, Tool.ResourceLimits(**rlimits))
    return command[2:-2]


def status(kind: str, exit_code: ProcessExitCode) -> str:
    answer = {"format_version": 1, "answer": "MAYBE", "reason": {"kind": kind}}
    output = Tool.RunOutput(["NO\n", json.dumps(answer) + "\n", "warning\n", "1\n"])
    return Tool().determine_result(Tool.Run(["lf"], exit_code, output, None))


class ToolInfo(unittest.TestCase):
    def test_no_limit_is_no_timeout(self) -> None:
        self.assertEqual(limits(), ["--timeout=inf"])

    def test_workers_share_the_cpu_time(self) -> None:
        self.assertEqual(
            limits(cputime=40, walltime=60, memory=2**30, cpu_cores=4),
            ["--timeout=9.5", "--memory=512", "--jobs=4"],
        )

    def test_options_come_before_limits(self) -> None:
        self.assertEqual(
            limits("--jobs", "1", "--memory=9", cputime=40, memory=2**30, cpu_cores=4),
            ["--timeout=39.5", "--jobs", "1", "--memory=9"],
        )

    def test_a_maybe_is_classified_by_its_reason(self) -> None:
        for kind, expected in [
            ("timeout", "TIMEOUT"),
            ("memory", "OUT OF MEMORY"),
            ("worker_failed", "ERROR (worker failed)"),
            ("ruled_out", "unknown"),
        ]:
            self.assertEqual(status(kind, ProcessExitCode.create(value=0)), expected)

    def test_a_crash_is_an_error_whatever_was_printed(self) -> None:
        self.assertEqual(status("timeout", ProcessExitCode.create(signal=11)), "ERROR")
