"""What the server refuses. Every request here goes to the test's own server."""

import http.client
import socket

import httpx
import psutil
import pytest

from support import cli
from support.serving import path_of

VISITS = "client,coordinates,start,duration\nAnn,52.95 -1.15,08:00,30\n"
WORKERS = "id,coordinates\nJo,52.96 -1.15\n"
SHEETS = [("files", ("visits.csv", VISITS)), ("files", ("workers.csv", WORKERS))]


def status_of(server, path, **headers):
    return httpx.get(server.origin + path, headers=headers, trust_env=False).status_code


def test_it_listens_on_this_machine_only(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert [s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN] == ["127.0.0.1"]


@pytest.mark.parametrize("path", ["/", "/api/rotas", "/api/openapi.json"])
def test_it_needs_the_token(server, path):
    assert status_of(server, path) == 401
    assert status_of(server, f"{path}?token=wrøng") == 401
    assert status_of(server, path, Authorization="Bearer wrong") == 401
    assert status_of(server, path, **server.headers) == 200


def test_only_the_pages_own_files_need_no_token(server):
    assert status_of(server, "/static/main.js") == 200
    assert status_of(server, "/static/%2e%2e/api/rotas") == 404
    assert status_of(server, "/static/..%2f_app.py") == 404


def test_another_origin_or_host_is_refused_even_with_the_token(server):
    for origin in "http://example.invalid", "null", f"http://127.0.0.1:{server.port + 1}":
        assert status_of(server, "/api/rotas", Origin=origin, **server.headers) == 403
    for host in f"example.invalid:{server.port}", "127.0.0.1":
        assert status_of(server, "/api/rotas", Host=host, **server.headers) == 403
    assert status_of(server, "/api/rotas", Origin=server.origin, **server.headers) == 200


def test_the_policy_allows_only_the_servers_own_scripts(server):
    policy = httpx.get(server.address, trust_env=False).headers["Content-Security-Policy"]
    assert {"default-src 'none'", "script-src 'self'"} <= set(policy.split("; "))


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Content-Type": "multipart/form-data; boundary=x", "Content-Length": "20000001"}, 413),
        ({"Content-Type": "application/json", "Content-Length": "100001"}, 413),
        ({"Transfer-Encoding": "chunked"}, 411),
    ],
)
def test_a_large_body_is_refused_before_it_is_sent(server, headers, status):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
    connection.request("POST", "/api/rotas", headers=server.headers | headers)
    assert connection.getresponse().status == status
    connection.close()


def test_too_many_files_are_refused(server):
    files = [("files", (f"{number}.csv", VISITS)) for number in range(13)]
    assert server.api.post("/rotas", files=files).status_code == 413


def test_too_many_waiting_searches_are_refused(server, submit, small):
    path, wishes = f"{path_of(submit(small))}/search", {"engine": "waits", "time_limit": 600}
    searches = [server.post(path, wishes) for _ in range(4)]
    assert server.api.post(path, json=wishes).status_code == 429
    assert server.post(f"/searches/{searches[-1]['id']}/stop")["state"] == "stopped"
    for search in reversed([*searches, server.post(path, wishes)]):
        assert server.api.delete(f"/searches/{search['id']}").status_code == 204


@pytest.mark.parametrize("setting", ["map", "postcodes"])
def test_an_upload_cannot_name_a_file_to_read(server, tmp_path, setting):
    settings = ("files", ("settings.csv", f"setting,value\n{setting},{tmp_path / 'own'}\n"))
    answer = server.api.post("/rotas", files=[*SHEETS, settings])
    assert answer.status_code == 422
    assert f"{setting!r}, which an uploaded file may not use" in answer.json()["message"]


def test_names_and_fields_of_a_form_name_no_path(server, tmp_path):
    files = [("files", (str(tmp_path / "visits.csv"), VISITS)), SHEETS[1]]
    opened = server.post("/rotas", files=files, data={"map": str(tmp_path / "missing.pbf")})
    assert opened["version"]["name"] == "visits"
    assert not list(tmp_path.iterdir())


def test_a_port_in_use_and_a_file_that_is_no_store_are_clear_errors(tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("Not a database. " * 20)
    assert "--store" in cli("serve", "--no-browser", "--store", notes).stderr
    assert notes.read_text() == "Not a database. " * 20
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = cli("serve", "--no-browser", "--store", notes, "--port", taken.getsockname()[1])
    assert (done.returncode, "--port" in done.stderr) == (2, True)
