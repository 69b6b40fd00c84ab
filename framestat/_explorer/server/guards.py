"""What every request must pass, and what every answer carries.

The token is the first part of the path. A cookie would go to every other port of this machine too.
"""

from collections.abc import Awaitable, Callable, MutableMapping
from secrets import compare_digest
from typing import Any

Message = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Application = Callable[[Message, Receive, Send], Awaitable[None]]

_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    # Plotly writes its own style sheet into the page.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
)
_HEADERS = [
    (b"content-security-policy", "; ".join(_POLICY).encode()),
    (b"referrer-policy", b"no-referrer"),
    (b"cache-control", b"no-store"),
    (b"x-content-type-options", b"nosniff"),
    (b"cross-origin-opener-policy", b"same-origin"),
    (b"cross-origin-resource-policy", b"same-origin"),
]


def guarded(application: Application, token: str, port: int) -> Application:
    # A browser leaves the default port unsaid.
    ending = "" if port == 80 else f":{port}"
    hosts = {f"{name}{ending}".encode() for name in ("127.0.0.1", "localhost")}

    def refusal(scope: Message) -> str | None:
        host, origins = (
            [value for key, value in scope["headers"] if key == name]
            for name in (b"host", b"origin")
        )
        if len(host) != 1 or host[0] not in hosts:
            return "This Host is refused."
        if any(origin != b"http://" + host[0] for origin in origins):
            return "This Origin is refused."
        given = scope["path"].removeprefix("/").partition("/")[0]
        if not compare_digest(given.encode(errors="replace"), token.encode()):
            return "Open the whole address that framestat printed: it holds this run's token."
        return None

    async def guard(scope: Message, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *_HEADERS]
            await send(message)

        if scope["type"] != "http":  # The page opens no socket.
            await send({"type": "websocket.close"})
        elif reason := refusal(scope):
            plain = [(b"content-type", b"text/plain; charset=utf-8")]
            await send_guarded({"type": "http.response.start", "status": 403, "headers": plain})
            await send({"type": "http.response.body", "body": reason.encode()})
        else:
            await application(scope, receive, send_guarded)

    return guard
