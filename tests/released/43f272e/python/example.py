"""Finds Toyama's loop, and cancels a hopeless search from another thread.

Usage: example.py PATH/TO/libloopfinder.so
"""

import ctypes
import json
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from ctypes import POINTER, byref, c_char_p, c_double, c_int32, c_size_t, c_void_p
from typing import Any

TOYAMA = "(VAR x y) (RULES f(0,1,x) -> f(x,x,x)  g(x,y) -> x  g(x,y) -> y)"
# It terminates, so there is no loop to find.
HOPELESS = "(RULES a a -> b c, b b -> a c, c c -> a b)"

OK = 0
OUT = POINTER(c_void_p)
PROGRESS = ctypes.CFUNCTYPE(None, c_void_p, c_void_p)

# The result and the parameters of each function that is used here, as in loopfinder.h.
SIGNATURES: dict[str, tuple[Any, list[Any]]] = {
    "cancel_new": (c_void_p, []),
    "cancel_request": (c_int32, [c_void_p]),
    "error_message": (c_char_p, [c_void_p]),
    "event_message": (c_char_p, [c_void_p]),
    "options_new": (c_void_p, []),
    "options_set_timeout": (c_int32, [c_void_p, c_double, OUT]),
    "problem_parse": (c_int32, [c_char_p, c_size_t, c_char_p, c_char_p, OUT, OUT]),
    "result_report": (c_int32, [c_void_p, c_char_p, OUT, OUT]),
    "search": (c_int32, [c_void_p, c_void_p, c_void_p, PROGRESS, c_void_p, OUT, OUT]),
}
for owner in ("cancel", "error", "options", "problem", "result", "string"):
    SIGNATURES[f"{owner}_free"] = (None, [c_void_p])


class LoopfinderError(Exception):
    """A call has failed."""


class Loopfinder:
    """The library. ctypes lets other Python threads run during each call."""

    def __init__(self, path: str) -> None:
        library = ctypes.CDLL(path)
        self.c = {name: library[f"loopfinder_{name}"] for name in SIGNATURES}
        for name, function in self.c.items():
            function.restype, function.argtypes = SIGNATURES[name]

    @contextmanager
    def owned(self, kind: str, address: int | None = None) -> Iterator[c_void_p]:
        """A pointer that is freed at the end, with whatever it holds by then."""
        pointer = c_void_p(address)
        try:
            yield pointer
        finally:
            self.c[f"{kind}_free"](pointer)

    def call(self, name: str, *arguments: object) -> None:
        """Calls a function whose last parameter is for an error, and raises that."""
        with self.owned("error") as error:
            if self.c[name](*arguments, byref(error)) != OK:
                raise LoopfinderError(self.c["error_message"](error).decode())

    def search(
        self,
        text: str,
        seconds: float,
        cancel: c_void_p | None = None,
        progress: Callable[[str], object] = lambda _: None,
    ) -> dict[str, Any]:
        """The JSON report of a search."""

        def tell(event: int, _user_data: int | None) -> None:
            progress(self.c["event_message"](event).decode())

        with ExitStack() as stack:
            options = stack.enter_context(
                self.owned("options", self.c["options_new"]())
            )
            problem, result, report = (
                stack.enter_context(self.owned(kind))
                for kind in ("problem", "result", "string")
            )
            data = text.encode()
            self.call("problem_parse", data, len(data), None, None, byref(problem))
            self.call("options_set_timeout", options, seconds)
            callback = PROGRESS(tell)
            self.call("search", problem, options, cancel, callback, None, byref(result))
            self.call("result_report", result, b"json", byref(report))
            return dict(json.loads(ctypes.string_at(report)))


def main(path: str) -> bool:
    """Whether both searches end as they should."""
    loopfinder = Loopfinder(path)
    found = loopfinder.search(TOYAMA, 60)
    print(found["answer"], json.dumps(found["loop"]))

    is_running = threading.Event()
    with (
        loopfinder.owned("cancel", loopfinder.c["cancel_new"]()) as cancel,
        ThreadPoolExecutor() as threads,
    ):
        search = threads.submit(
            loopfinder.search, HOPELESS, 60, cancel, lambda _: is_running.set()
        )
        is_running.wait(60)
        loopfinder.c["cancel_request"](cancel)
        stopped = search.result()
    print(stopped["answer"], json.dumps(stopped["reason"]))
    return bool(found["answer"] == "NO" and stopped["reason"]["kind"] == "cancelled")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(0 if main(sys.argv[1]) else 1)
