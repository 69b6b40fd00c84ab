"""The local server, in a thread of its own."""

import asyncio
import secrets
import socket
import threading
from contextlib import closing

import uvicorn

from framestat._errors import FramestatError
from framestat._explorer.server.guards import guarded
from framestat._explorer.server.routes import application
from framestat._explorer.session import Session

_HOST = "127.0.0.1"
_SECONDS_TO_END = 10
_SECONDS_BETWEEN_LOOKS = 0.002


class Server:
    """It listens from the moment that it is made."""

    def __init__(self, session: Session, port: int) -> None:
        token = secrets.token_urlsafe(32)
        routes = application(session, token)
        try:
            listening = socket.create_server((_HOST, port))
        except OSError as error:
            raise FramestatError(
                f"cannot listen on port {port}: {error.strerror}; choose another, or leave it out "
                "to take a free one"
            ) from error
        listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        port = listening.getsockname()[1]
        self.address = f"http://{_HOST}:{port}/{token}/"
        config = uvicorn.Config(
            guarded(routes, token, port),
            loop="asyncio",
            ws="none",
            lifespan="off",
            # A log of the requests would hold the token.
            access_log=False,
            log_config=None,
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_SECONDS_TO_END,
        )
        self._server = uvicorn.Server(config)
        self._failure: BaseException | None = None
        self._thread = threading.Thread(
            target=self._run, args=(listening,), name="framestat explorer", daemon=True
        )
        self._thread.start()
        while self._thread.is_alive() and not self._server.started:
            self._thread.join(_SECONDS_BETWEEN_LOOKS)
        if not self._server.started:
            listening.close()
            raise FramestatError(
                f"the explorer's server did not start ({self._failure!r:.200}); run it from a "
                "terminal, as: framestat explore FILE"
            ) from self._failure

    def _run(self, listening: socket.socket) -> None:
        """On a loop of its own, as notebooks and debuggers replace `asyncio.run`."""
        try:
            with closing(asyncio.SelectorEventLoop()) as loop:
                loop.run_until_complete(self._server.serve([listening]))
        except BaseException as error:
            self._failure = error

    def stop(self) -> None:
        self._server.should_exit = True
        self._thread.join(_SECONDS_TO_END + 1)
