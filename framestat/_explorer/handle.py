"""`framestat.explore`, and what it returns."""

import atexit
import os
import threading
import webbrowser
from contextlib import ExitStack
from html import escape
from importlib.util import find_spec
from pathlib import Path
from typing import Self

from framestat._errors import FramestatError, MissingExtraError, check_choice, check_count
from framestat._explorer.choices import Choices
from framestat._explorer.data import Data, private_folder
from framestat._explorer.keeping import intake
from framestat._explorer.keeping.saved import Saved, saved_at, saved_in
from framestat._explorer.recipe import Outcome
from framestat._explorer.session import Session
from framestat._frames.opening import is_frame
from framestat._frames.tables import detached
from framestat._frames.types import Frame
from framestat._support.files import PathLike
from framestat._text.wording import languages

_LAST_PORT = 65_535
_LIBRARIES = ("plotly", "starlette", "uvicorn")


def explore(
    data: PathLike | Frame | None = None,
    *,
    port: int | None = None,
    browser: bool = True,
    language: str | None = None,
    study: PathLike | None = None,
) -> "Explorer":
    """Analyse by pointing and clicking, on a page served to this machine alone.

    It returns at once, and the page works until `close()` or the end of Python. In a script,
    follow it with `wait()`. Needs the `explore` extra.

    Args:
        data: a frame or a file's path. Without it, the page asks for a file.
        port: by default, a free one.
        browser: whether to open the page, rather than only give its `address`.
        language: "en" or "fr"; by default the browser's. The page can change it.
        study: a study to open again: the archive that the page saved, or a study file. Without
            `data`, it takes the file that it names.
    """
    check_choice("language", language, [None, *languages()])
    port = 0 if port is None else check_count("port", port, 0, _LAST_PORT)
    given, saved = _data(data), None
    if study is None and given and str(given.name).lower().endswith((".toml", ".zip")):
        study, given = (data, None) if saved_in(given) else (None, given)  # type: ignore[assignment]
    if study is not None:
        saved, named = saved_at(Path(os.path.expanduser(study)))
        given = given or named
    explorer = Explorer(given, port, language, saved)
    if browser:
        explorer._open_browser()
    return explorer


def _data(data: PathLike | Frame | None) -> Data | None:
    if isinstance(data, str | os.PathLike):
        return Data.at(Path(os.path.expanduser(data)))
    if data is not None and not is_frame(data):
        raise FramestatError(f"explore takes a file's path or a frame, not {type(data).__name__}")
    return None if data is None else Data(None, detached(data))


class Explorer:
    """A running explorer. Made by `df.mca.explore()` or `framestat.explore`."""

    def __init__(
        self, data: Data | None, port: int, language: str | None, saved: Saved | None = None
    ) -> None:
        if lacking := [name for name in _LIBRARIES if find_spec(name) is None]:
            raise MissingExtraError(
                "the explorer needs the extra framestat[explore]; install what it lacks with: "
                f"pip install {' '.join(lacking)}"
            )
        from framestat._explorer.server.serving import Server

        self._session = Session(language)
        self._server = Server(self._session, port)
        self._closed = threading.Event()
        self._to_remove = ExitStack()
        atexit.register(self.close)
        if saved is not None:
            self._session.start(lambda: intake.open_study(self._session, saved, data))
        elif data is not None:
            self._session.start(lambda: intake.open_data(self._session, Choices(data)))

    @property
    def address(self) -> str:
        """Of the page. It holds this run's token: whoever has it on this machine sees the data."""
        return self._server.address

    @property
    def result(self) -> Outcome:
        """What the page now shows. It waits for the first analysis, and outlives `close()`."""
        return self._session.ready().snapshot.outcome

    def wait(self) -> None:
        """Serve the page until Ctrl+C, and then close it."""
        try:
            while not self._closed.wait(0.5):  # Windows interrupts no wait without a limit.
                pass
        except KeyboardInterrupt:
            self.close()

    def close(self) -> None:
        """Stop the server."""
        atexit.unregister(self.close)
        self._to_remove.close()
        self._server.stop()
        self._session.close()
        self._closed.set()

    def _open_browser(self) -> None:
        """Through a private file, as other users can read the arguments of a browser's process."""
        page = self._to_remove.enter_context(private_folder()) / "explorer.html"
        page.write_text(f'<meta http-equiv="refresh" content="0;url={self.address}">{self._link}')
        threading.Thread(target=webbrowser.open, args=(page.as_uri(),), daemon=True).start()

    @property
    def _link(self) -> str:
        address = escape(self.address)
        return f'<a href="{address}" target="_blank" rel="noreferrer">{address}</a>'

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Explorer: {'closed' if self._closed.is_set() else self.address}>"

    def _repr_html_(self) -> str:
        return escape(repr(self)) if self._closed.is_set() else f"Explorer: {self._link}"
