"""The local server, in a thread of its own."""

import secrets
import socket
import threading

import uvicorn

from framestat._errors import FramestatError
from framestat._explorer.server.guards import guarded
from framestat._explorer.server.routes import application
from framestat._explorer.session import Session

_HOST = "127.0.0.1"
_SECONDS_TO_END = 10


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
        self._thread = threading.Thread(
            target=self._server.run, args=([listening],), name="framestat explorer", daemon=True
        )
        self._thread.start()

    def stop(self) -> None:
        self._server.should_exit = True
        self._thread.join(_SECONDS_TO_END + 1)
