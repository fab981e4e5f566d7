"""Starts `wsrp serve` as a user does, and talks to it."""

import os
import subprocess
import sys
import time
from urllib.parse import parse_qs, urlsplit

import httpx

RUNNING = "waiting", "starting", "compiling", "searching"


class Server:
    """`address` is the one that it printed, and `api` a client that has the token."""

    def __init__(self, store, *arguments, **environment):
        command = [sys.executable, "-m", "wsrp", "serve", "--no-browser", "--store", store]
        self.process = subprocess.Popen(
            [*command, *map(str, arguments)],
            stdout=subprocess.PIPE,
            text=True,
            env={**os.environ, **environment},
        )
        self.address = next(line for line in self.process.stdout if "http://" in line).split()[1]
        parts = urlsplit(self.address)
        assert parts.hostname == "127.0.0.1"
        self.port = parts.port
        self.origin = f"http://{parts.netloc}"
        self.query = {name: values[0] for name, values in parse_qs(parts.query).items()}
        self.headers = {"Authorization": f"Bearer {self.query['token']}"}
        self.api = httpx.Client(
            base_url=f"{self.origin}/api", headers=self.headers, timeout=120, trust_env=False
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()

    def kill(self):
        self.api.close()
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    def get(self, path, **query):
        return _answer(self.api.get(path, params=query))

    def post(self, path, body=None, **options):
        return _answer(self.api.post(path, json=body, **options))

    def follow(self, search, until=lambda state: state["state"] not in RUNNING):
        """The state of a search, once it is as wanted or the search has ended."""
        while True:
            state = self.get(f"/searches/{search['id']}")
            if until(state) or state["state"] not in RUNNING:
                return state
            time.sleep(0.1)


def path_of(version):
    return f"/rotas/{version['rota']}/versions/{version['number']}"


def _answer(response):
    assert response.is_success, response.text
    return response.json()
