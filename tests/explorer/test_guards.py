"""Each guard is tried against the test's own server."""

import json
import logging
import socket
import tempfile

import pytest

import framestat as fs
from framestat._explorer import data, edits
from framestat._explorer.server.requests import REQUESTS
from tests.explorer.driving import RefusedError
from tests.privacy.marked import GENDER, marked_export, marks_in, marks_of
from tests.support import simulated_survey

SURVEY = simulated_survey(120)
CSV = SURVEY.to_csv(index=False).encode()


@pytest.fixture
def own(client):
    return client(SURVEY)


def test_it_listens_on_the_loopback_address_alone(own):
    own.ask("state")
    (server,) = own.explorer._server._server.servers
    assert [each.getsockname() for each in server.sockets] == [("127.0.0.1", own.port)]


def test_every_request_needs_this_runs_token(own, client):
    pages = ["", "main.js", "plotly.min.js", "file/pdf", "absent"]
    requests = [("GET", page) for page in pages]
    requests += [("POST", name) for name in ["upload", *(f"ask/{each}" for each in REQUESTS)]]
    for root in ("/", client().root, own.root[:-2] + "/", own.root[:-1] + "x/", "/%C3%A9/"):
        assert {own.request(how, root + path).status for how, path in requests} == {403}
    assert own.request("GET", own.root).status == 200
    assert len(own.root) > 40


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "elsewhere.invalid"},
        {"Host": "elsewhere.invalid:{port}"},
        {"Host": "127.0.0.1.elsewhere.invalid:{port}"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://elsewhere.invalid"},
        {"Origin": "http://127.0.0.1:{other}"},
        {"Origin": "https://127.0.0.1:{port}"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_token(own, headers):
    before = own.ask("state")["version"]
    headers = {key: text.format(port=own.port, other=own.port + 1) for key, text in headers.items()}
    assert own.request("GET", own.root, headers=headers).status == 403
    assert own.request("POST", f"{own.root}ask/flip", '{"axis": 1}', headers).status == 403
    assert own.ask("state")["version"] == before


def test_its_own_origin_is_accepted_under_either_name(own):
    for name in ("127.0.0.1", "localhost"):
        headers = {"Host": f"{name}:{own.port}", "Origin": f"http://{name}:{own.port}"}
        assert own.request("POST", f"{own.root}ask/state", "{}", headers).status == 200


@pytest.mark.parametrize("has_token", [False, True])
def test_no_socket_is_opened(own, has_token):
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
    upgrade["Sec-WebSocket-Key"] = "AAAAAAAAAAAAAAAAAAAAAA=="
    response = own.request("GET", (own.root if has_token else "/") + "socket", headers=upgrade)
    assert response.status == (404 if has_token else 403)


def test_answers_are_kept_from_caches_referrers_frames_and_cookies(own):
    for path in (own.root, own.root + "main.js", own.root + "absent", "/"):
        headers = own.request("GET", path).headers
        assert headers["cache-control"] == "no-store"
        assert headers["referrer-policy"] == "no-referrer"
        assert "set-cookie" not in headers
        policy = dict(each.split(" ", 1) for each in headers["content-security-policy"].split("; "))
        assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
        assert policy["script-src"] == policy["connect-src"] == "'self'"


def test_the_token_is_in_no_log(client, caplog, capfd):
    with caplog.at_level(logging.DEBUG):
        own = client(SURVEY)
        own.ask("state")
        own.request("GET", own.root + "absent")
        own.explorer.close()
    assert own.root.strip("/") not in caplog.text + "".join(capfd.readouterr())


def test_no_request_can_name_a_path(own, tmp_path):
    for name in ("../report.css", "..%2freport.css", "%2e%2e/report.css", "..%5creport.css"):
        assert own.request("GET", own.root + name).status == 404
        assert own.request("GET", f"{own.root}file/{name}").status == 404
    target = str(tmp_path / "written.csv")
    for name in (target, "../written.csv", "..\\written.csv", "..", "", "a\0.csv", "~"):
        with pytest.raises(RefusedError, match="no plain name"):
            own.upload(name, CSV)
    own.upload("survey.csv", CSV)
    refused = [
        ("output", {"template": target}),
        ("output", {"logo": target}),
        ("output", {"language": str(tmp_path)}),
        ("start", {"language": str(tmp_path)}),
        ("reading", {"codebook": target}),
        ("set", {"data": target}),
        ("write", {"kind": target}),
        ("write", {"kind": "png", "shown": {"path": target}}),
    ]
    for request, given in refused:
        with pytest.raises(RefusedError):
            own.ask(request, **given)
    assert list(tmp_path.iterdir()) == []


def test_no_request_can_name_a_call(own):
    for given in ({"scope": "save"}, {"method": "report"}, {"rotation": "__class__"}):
        with pytest.raises(RefusedError, match="cannot be"):
            own.ask("set", **given)
    assert own.request("POST", f"{own.root}ask/__init__").status == 404
    assert own.ask("table", group="_fit", name="dataset")["group"] == "categories"


@pytest.mark.parametrize("junk", [None, -1, 1.5, 10**400, "x", [], [[1]], {"a": {}}, True])
def test_a_malformed_request_is_refused_in_words(own, junk):
    keys = {
        **{action: list(checks) for action, (_, checks) in edits._EDITS.items()},
        "remedy": ["version", "caution", "key"],
        "region": ["axes", "outline"],
        "write": ["kind", "shown"],
        "start": ["language"],
        "reading": ["sheet"],
    }
    others = ["name", "what", "question", "axes", "by", "kind", "group"]
    for request in sorted(REQUESTS.keys() - {"clear", "resample"}):
        for body in (junk, dict.fromkeys(keys.get(request, others), junk)):
            response = own.request("POST", f"{own.root}ask/{request}", json.dumps(body))
            assert response.status in (200, 422), (request, response.content)


def test_every_request_is_behind_the_token_and_every_change_behind_the_edition(own):
    before = own.ask("flip", axis=1)
    for request in REQUESTS:
        assert own.request("POST", f"/wrong/ask/{request}", "{}").status == 403
    stale = {"framestat-edition": str(before["edition"] - 1)}
    others = ("reading", "remedy", "undo", "take_up", "forget", "use_open_data", "write")
    asked = [f"ask/{request}" for request in (*edits.ACTIONS, *others)]
    asked += [f"upload?name=a.csv&as={role}" for role in ("wave", "targets", "definition")]
    for path in asked:
        assert json.loads(own.request("POST", own.root + path, "{}", stale).content)["isStale"]
    assert own.ask("state")["version"] == before["version"]


def test_an_upload_over_the_stated_limit_is_refused(own, monkeypatch):
    monkeypatch.setattr(data, "MOST_UPLOADED_BYTES", len(CSV))
    assert own.ask("start")["mostBytes"] == len(CSV)
    path = f"{own.root}upload?name=survey.csv"
    assert own.request("POST", path, headers={"Content-Length": str(10**12)}).status == 413
    # In chunks, which declare no length.
    assert own.request("POST", path, iter([CSV + b"\n"])).status == 413
    assert own.ask("state")["name"] is None
    assert own.upload("survey.csv", CSV)["name"] == "survey.csv"


def test_nothing_of_an_upload_or_a_download_stays_on_the_disk(client, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    own = client()
    own.upload("survey.csv", CSV)
    with pytest.raises(RefusedError) as refusal:
        own.upload("broken.xlsx", b"PK\x03\x04 cut short")
    assert "broken.xlsx" in str(refusal.value)
    assert str(tmp_path) not in str(refusal.value)
    assert own.download("model").startswith(b"PK")
    assert list(tmp_path.iterdir()) == []


def test_write_ins_and_metadata_never_reach_the_page(client, export):
    survey = fs.questionnaire(export)
    roles = survey.variables["role"]
    private = [*roles.index[roles == "write-in"], "ResponseId"]
    values = {str(each) for name in private for each in survey.frame[name].dropna()}
    own = client(export)
    answers = [own.ask("state"), own.ask("document", name="brief"), own.ask("checks")]
    state = json.dumps(answers, ensure_ascii=False)
    for question in survey.variables["question"][private]:
        with pytest.raises(RefusedError, match="never printed"):
            own.ask("crossing", question=question)
    assert len(values) > 400
    assert [each for each in values if each in state] == []


def test_a_port_in_use_is_refused_with_the_way_out(serve):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(fs.FramestatError, match=f"port {port}.*choose another"):
            serve(port=port)
    assert f":{port}/" in serve(port=port).address


def test_the_pages_to_read_and_their_files_show_nothing_that_one_person_typed(client, tmp_path):
    own = client()
    first, second = (marked_export(seed=seed).to_csv(index=False).encode() for seed in (3, 4))
    own.upload("2024.csv", first)
    own.request("POST", f"{own.root}upload?name=2023.csv&as=wave", second)
    state = own.ask("set", segments=2, by_segments=True, across=[GENDER])
    shown = [own.ask(request) for request in ("segments", "matches", "checks")]
    shown += [own.ask("document", name=name) for name in ("brief", "segments", "changes")]
    closed = [each["name"] for each in state["survey"]["questions"] if each["items"]]
    shown += [own.ask("crossing", question=name) for name in closed]
    assert not marks_of(repr(shown))
    for kind, name in (("work", "study.zip"), ("banner_xlsx", "banner.xlsx"), ("script", "a.py")):
        (tmp_path / name).write_bytes(own.download(kind))
    assert not marks_in(tmp_path)
