"""Stopping a run at a moment when its result file is whole."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def deferred_interrupt() -> Iterator[Callable[[], None]]:
    """Yield a function that raises KeyboardInterrupt once Ctrl-C or SIGTERM has come.

    A second Ctrl-C interrupts at once.
    """
    received = False

    def note(*_: object) -> None:
        nonlocal received
        raise_if_received()
        received = True

    def raise_if_received() -> None:
        if received:
            raise KeyboardInterrupt

    on_main_thread = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if on_main_thread else ()
    previous = {number: signal.signal(number, note) for number in numbers}
    try:
        yield raise_if_received
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
