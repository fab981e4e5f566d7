"""`--osrm`: a real osrm-routed, and a mock for what can go wrong. Both listen on 127.0.0.1."""

import contextlib
import json
import os
import socket
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

import wsrp
from support import cli, roads
from wsrp_roads._routing import programs, server

PAIR = {"home": (0, 0), "client": (0, 400)}


def along_the_main_road(count):
    return {f"p{index}": (0, 20 * index) for index in range(count)}


@pytest.mark.parametrize(("limit", "count"), [(100, 130), (10, 30)])
def test_a_real_server_is_asked_in_blocks_that_fit(
    read, tiny_map, osrm, shared_cache, limit, count
):
    places = along_the_main_road(count)
    expected = read(places, map=tiny_map).travel
    network = next(shared_cache.rglob("*-car-*/map.osrm.hsgr")).with_suffix("")
    with programs.serving(osrm, network, limit) as url:
        day = read(places, osrm=url)
        source = wsrp.registry().get(wsrp.RoadSource, "roads")
        [line] = source.function(day, [("car", list(places))]).routes
    assert np.array_equal(day.travel.minutes, expected.minutes)
    assert day.travel.distance == pytest.approx(expected.distance, abs=0.002)
    assert day.travel.distance[0, -1] == pytest.approx(0.02 * (count - 1), abs=0.01)
    assert line[-1] == pytest.approx(roads.point(0, 20 * (count - 1)))


def table_for(query, seconds=60):
    rows, columns = (query[name][0].split(";") for name in ("sources", "destinations"))
    return {
        "code": "Ok",
        "durations": [[seconds] * len(columns) for _ in rows],
        "distances": [[600] * len(columns) for _ in rows],
        "sources": [{"distance": 1}] * len(rows),
        "destinations": [{"distance": 1}] * len(columns),
    }


class Mock(BaseHTTPRequestHandler):
    """Gives the server's `answers` in turn, the last for ever. Each is a function of the mock."""

    def do_GET(self):
        self.query = parse_qs(urlsplit(self.path).query)
        self.server.requests.append(self)
        answers = self.server.answers
        with contextlib.suppress(ConnectionError):
            (answers.pop(0) if len(answers) > 1 else answers[0])(self)

    def send(self, body, status=200, **headers):
        content = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        for name, value in ({"Content-Length": len(content)} | headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *arguments):
        pass


def well(mock):
    mock.send(table_for(mock.query))


def trickling(mock):
    mock.send(b"", **{"Content-Length": 1000})
    for _ in range(1000):
        mock.wfile.write(b" ")
        time.sleep(0.02)


@pytest.fixture
def serve(monkeypatch, empty_cache):
    monkeypatch.setattr(server, "PAUSES_SECONDS", (0, 0))

    def serve(*answers):
        mock = stack.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Mock))
        mock.answers, mock.requests = list(answers), []
        mock.url = f"http://127.0.0.1:{mock.server_port}"
        threading.Thread(target=mock.serve_forever, args=[0.01], daemon=True).start()
        stack.callback(mock.shutdown)
        return mock

    with contextlib.ExitStack() as stack:
        yield serve


def test_each_mode_has_its_own_server(read, serve):
    car, foot = serve(well), serve(lambda mock: mock.send(table_for(mock.query, 480)))
    day = read(PAIR, ("car", "foot"), osrm=[car.url, f"foot={foot.url}/"])
    assert (day.travel.minutes[0, 1], day.travel.foot.minutes[0, 1]) == (1, 8)
    assert (day.travel.distance[1, 0], day.warnings) == (0.6, ())


def test_a_server_with_another_modes_speeds_is_doubted(read, serve):
    day = read(PAIR, ("foot",), osrm=f"foot={serve(well).url}")
    assert "on foot averages 36 km/h" in day.warnings[0]


def test_answers_are_kept_for_a_day(read, serve, empty_cache):
    mock = serve(well)
    assert read(PAIR, osrm=mock.url) == read(PAIR, osrm=mock.url)
    assert len(mock.requests) == 1
    os.utime(next(empty_cache.rglob("table-*")), (0, 0))
    read(PAIR, osrm=mock.url)
    next(empty_cache.rglob("table-*")).write_bytes(b"PK damaged")
    assert read(PAIR, osrm=mock.url).travel.minutes[0, 1] == 1
    assert len(mock.requests) == 3


def test_a_passing_fault_is_tried_again(read, serve):
    mock = serve(lambda mock: mock.send(b"busy", 503), lambda mock: None, well)
    assert read(PAIR, osrm=mock.url).travel.minutes[0, 1] == 1


def changed(**fields):
    return lambda mock: mock.send(table_for(mock.query) | fields)


@pytest.mark.parametrize(
    ("answer", "error"),
    [
        (lambda mock: mock.send(b"oops", 500), r"HTTP 500 \(tried 3 times\)"),
        (lambda mock: mock.send(b"<html>", 404), "HTTP 404, not as OSRM does"),
        (lambda mock: mock.send([1]), "not as OSRM does"),
        (lambda mock: mock.send(b"{", **{"Content-Length": 9}), "broke off"),
        (lambda mock: mock.send({"code": "NoSegment", "message": "Far"}, 400), "NoSegment: Far"),
        (lambda mock: mock.send({"code": "TooBig"}, 400), "TooBig"),
        (changed(distances=None), "incomplete table"),
        (changed(durations=[[0]]), "wrong size"),
        (changed(durations=[[0, -5], [5, 0]]), "cannot be"),
        (changed(sources=[{"distance": None}] * 2), "cannot be"),
    ],
)
def test_a_bad_answer_is_named_with_its_server(read, serve, answer, error):
    mock = serve(answer)
    with pytest.raises(wsrp.InputError, match=f"^{mock.url}: the OSRM server .* by car .*{error}"):
        read(PAIR, osrm=mock.url)


@pytest.mark.parametrize("answer", [lambda mock: time.sleep(1), trickling])
def test_a_slow_server_is_given_up(read, serve, monkeypatch, answer):
    monkeypatch.setattr(server, "TIMEOUT_SECONDS", 0.1)
    with pytest.raises(wsrp.InputError, match=r"no answer within 0\.1 s"):
        read(PAIR, osrm=serve(answer).url)


def test_a_server_that_is_down(read, serve):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        with pytest.raises(wsrp.InputError, match="cannot be reached"):
            read(PAIR, osrm=f"http://127.0.0.1:{not_listening.getsockname()[1]}")


def test_a_trip_rounded_below_zero_takes_no_time(read, serve):
    mock = serve(changed(durations=[[0, -0.6], [60, 0]], distances=[[0, -1], [600, 0]]))
    travel = read(PAIR, osrm=mock.url).travel
    assert travel.minutes[0, 1] == travel.distance[0, 1] == 0


def test_no_route_is_an_error_and_never_a_number(read, serve):
    mock = serve(changed(durations=[[0, 60], [None, 0]]))
    with pytest.raises(wsrp.InputError, match="no route by car from 'client' to 'home'"):
        read(PAIR, osrm=mock.url)


def test_no_other_host_is_told(read, serve, monkeypatch):
    other = serve(well)
    monkeypatch.setenv("http_proxy", other.url)
    mock = serve(lambda mock: mock.send(b"", 302, Location=other.url + mock.path))
    with pytest.raises(wsrp.InputError, match="HTTP 302"):
        read(PAIR, osrm=mock.url)
    assert other.requests == []


def test_a_password_is_sent_but_neither_shown_nor_stored(read, serve):
    mock = serve(well, lambda mock: mock.send(b"", 401))
    url = mock.url.replace("//", "//ann:secret@")
    stored = json.dumps(read(PAIR, osrm=url).to_data())
    assert mock.requests[0].headers["Authorization"] == "Basic YW5uOnNlY3JldA=="
    with pytest.raises(wsrp.InputError, match="HTTP 401") as raised:
        read(along_the_main_road(3), osrm=url)
    assert "secret" not in stored + str(raised.value)
    assert "127.0.0.1" not in stored


@pytest.mark.parametrize(
    ("options", "error"),
    [
        (["{host}"], "takes an address such as"),
        (["{url}/a b"], "takes an address such as"),
        (["{url}?key=1"], "with no query"),
        (["horse={url}"], "no mode 'horse'"),
        (["{url}", "car={url}/b"], "two servers for the mode car"),
        (["{url}", "foot={url}"], "one server for two modes"),
        (["{url}"], "Add --osrm foot=URL"),
    ],
)
def test_bad_options_are_refused_before_anything_is_sent(serve, tmp_path, options, error):
    mock, day = serve(well), roads.write_day(tmp_path / "day.json", PAIR, ("car", "foot"))
    filled = [text.format(url=mock.url, host=urlsplit(mock.url).netloc) for text in options]
    done = cli("check", day, *(f"--osrm={option}" for option in filled))
    assert (done.returncode, mock.requests) == (2, [])
    assert error in done.stderr


def test_a_server_finds_no_addresses(read, serve):
    with pytest.raises(wsrp.InputError, match="add --map FILE or --postcodes FILE"):
        read({"home": "Mühlweg 2"}, osrm=serve(well).url)
