"""What `explore` does."""

import argparse
import signal

from framestat._cli.console import Console
from framestat._explorer.handle import explore


def run(arguments: argparse.Namespace, console: Console, *, owns_process: bool) -> None:
    if owns_process:
        _settle_process()
    options = {"port": arguments.port, "language": arguments.language, "study": arguments.config}
    with explore(arguments.file, browser=False, **options) as explorer:
        # Before the browser starts, which may print too.
        console.show(explorer.address)
        if arguments.browser:
            explorer._open_browser()
        console.note("The explorer is at that address, on this machine only. Ctrl+C stops it.")
        explorer.wait()


def _settle_process() -> None:
    from threadpoolctl import threadpool_limits

    # Beside the server's threads a fit leaves BLAS's alone, and they would only slow it down.
    threadpool_limits(1, "blas")
    # Closing the terminal then cleans up as Ctrl+C does.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), signal.default_int_handler)
