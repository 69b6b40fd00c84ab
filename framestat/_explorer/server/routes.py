"""The page's files, and its requests. None names a path: a name is only looked up in a table."""

import json
from collections.abc import Awaitable, Callable
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, Response
from starlette.routing import Mount, Route

from framestat._errors import FramestatError
from framestat._explorer import data
from framestat._explorer.choices import Json
from framestat._explorer.keeping.intake import WouldReplaceError
from framestat._explorer.messages import explained
from framestat._explorer.parts import with_titles
from framestat._explorer.phrasing import with_controls
from framestat._explorer.server.requests import REQUESTS, StaleError, Tab, uploaded
from framestat._explorer.session import NoResultError, Session
from framestat._text.wording import TEMPLATES

_MOST_BYTES = 1_000_000
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def application(session: Session, token: str) -> Starlette:
    folder = TEMPLATES / "explorer"
    files = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*.*")}
    files |= {"": files["index.html"], "plotly.min.js": _plotly()}

    async def page_file(request: Request) -> Response:
        if (path := files.get(request.path_params.get("name", ""))) is None:
            raise HTTPException(404)
        return FileResponse(path, media_type=_TYPES.get(path.suffix))

    async def ask(request: Request) -> Response:
        if (answer := REQUESTS.get(request.path_params["name"])) is None:
            raise HTTPException(404)
        body = await _body(request, _MOST_BYTES)
        return await _answered(session, lambda: answer(session, _parsed(body), _tab(request)))

    async def upload(request: Request) -> Response:
        content = await _body(request, data.MOST_UPLOADED_BYTES)
        given = {**request.query_params, "content": content}
        return await _answered(session, lambda: uploaded(session, given, _tab(request)))

    async def download(request: Request) -> Response:
        job = session.jobs.by_kind().get(request.path_params["kind"])
        if job is None or job.file is None:
            raise HTTPException(404)
        # Another tab may have asked for a file of this kind since.
        if request.query_params.get("number", str(job.number)) != str(job.number):
            raise HTTPException(404)
        job.is_fetched = True
        if job.file.on_fetch:
            await run_in_threadpool(job.file.on_fetch)
        headers = {"content-disposition": f"attachment; filename*=UTF-8''{quote(job.file.name)}"}
        return Response(job.file.content, headers=headers, media_type="application/octet-stream")

    routes = [
        Route("/", page_file),
        Route("/upload", upload, methods=["POST"]),
        Route("/ask/{name}", ask, methods=["POST"]),
        Route("/file/{kind}", download),
        Route("/{name:path}", page_file),
    ]
    return Starlette(routes=[Mount(f"/{token}", routes=routes)])


def _tab(request: Request) -> Tab:
    seen = request.headers.get("framestat-edition", "")
    is_known = seen.isascii() and seen.isdecimal() and len(seen) < 12
    return Tab(int(seen) if is_known else None, "framestat-ask" in request.headers)


def _plotly() -> Path:
    """Its script is all that is used, so the package is found and not imported."""
    found = find_spec("plotly")
    assert found is not None
    assert found.origin is not None
    return Path(found.origin).parent / "package_data" / "plotly.min.js"


async def _body(request: Request, limit: int) -> bytes:
    too_large = HTTPException(413, f"the limit is {limit:,} bytes")
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > limit:
        raise too_large
    parts, size = [], 0
    try:
        async for part in request.stream():
            if (size := size + len(part)) > limit:
                raise too_large
            parts.append(part)
    except ClientDisconnect:
        raise HTTPException(400) from None
    return b"".join(parts)


def _parsed(body: bytes) -> dict[str, Json]:
    def refuse(constant: str) -> None:
        raise ValueError(constant)

    try:
        given = json.loads(body or b"{}", parse_constant=refuse)
    except (ValueError, RecursionError):
        given = None
    if type(given) is not dict:
        raise FramestatError("a request is a JSON object")
    return given


def _answered(session: Session, answer: Callable[[], Json]) -> Awaitable[Response]:
    def respond() -> Response:
        try:
            text, status = json.dumps(answer(), allow_nan=False, separators=(",", ":")), 200
        except BaseException as error:  # A panic inside Polars is no Exception.
            problem = with_controls(explained(error), session.words.language)
            if isinstance(error, NoResultError):
                problem = with_titles(problem, session.state.snapshot, session.words)
            kinds = {"isStale": StaleError, "isQuestion": WouldReplaceError}
            flags = {key: True for key, kind in kinds.items() if isinstance(error, kind)}
            text = json.dumps({"problem": problem, **flags})
            status = 422 if isinstance(error, FramestatError) else 500
        return Response(text, status, media_type="application/json")

    return run_in_threadpool(respond)
