"""A file server on 127.0.0.1 that can misbehave on request, for tests of downloads.

with serve({"/a.csv": b"1,2", "/b.csv": Reply(b"3,4", cut_at=1)}) as server:
    ...  # ask for server.origin + "/a.csv", then look at server.requests
"""

import os
import socket
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from unittest import mock
from urllib.parse import parse_qsl, unquote, urlsplit

from cyclework.settings import shipped_values

HOST = "127.0.0.1"


@dataclass(frozen=True)
class Reply:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    cut_at: int | None = None  # send only this many bytes of the body
    declare_length: bool = True
    hang: bool = False  # keep the connection open and silent after sending


def web_page(status=200):
    return Reply(b"<!DOCTYPE html><p>Sorry</p>", status, {"Content-Type": "text/html"})


class Server(ThreadingHTTPServer):
    """`routes` maps a decoded path to bytes, a Path, a Reply or a function of the query.

    `requests` logs (method, path), and `headers` their headers. `gates` maps a path to a
    function of the headers that may answer in the route's place.
    """

    def __init__(self, routes):
        super().__init__((HOST, 0), _Handler)
        self.routes = dict(routes)
        self.requests, self.headers, self.gates = [], [], {}
        self.closing = threading.Event()
        self.origin = f"http://{HOST}:{self.server_port}"

    def reply_to(self, path, query, headers):
        refusal = self.gates[path](headers) if path in self.gates else None
        route = refusal or self.routes.get(path, web_page(404))
        if callable(route):
            route = route(dict(parse_qsl(query)))
        if isinstance(route, Path):
            route = route.read_bytes()
        return route if isinstance(route, Reply) else Reply(route)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        reply = self._send_headers()
        with suppress(ConnectionError):  # a client may want the first bytes only
            self.wfile.write(reply.body[: reply.cut_at])
        if reply.hang:
            self.server.closing.wait()

    def _send_headers(self):
        path = unquote(urlsplit(self.path).path)
        self.server.requests.append((self.command, path))
        self.server.headers.append(dict(self.headers))
        reply = self.server.reply_to(path, urlsplit(self.path).query, self.headers)
        self.send_response(reply.status)
        if reply.declare_length:
            self.send_header("Content-Length", str(len(reply.body)))
        for name, value in reply.headers.items():
            self.send_header(name, value)
        self.end_headers()
        return reply

    def log_message(self, *_):
        pass


@contextmanager
def serve(routes=()):
    """Run a Server for the length of the block."""
    with _without_proxy(), Server(routes) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
            thread.join()


@contextmanager
def dead_origin(*, silent=False):
    """An origin that refuses connections or, if `silent`, takes them and never answers.

    The port stays bound throughout, so that no other program can come to own it.
    """
    with _without_proxy(), socket.socket() as held:
        held.bind((HOST, 0))
        if silent:
            held.listen()
        yield f"http://{HOST}:{held.getsockname()[1]}"


def pinned_routes(catalog, mirror):
    """Routes that serve a mirror's files under the paths of their public addresses."""
    return {unquote(urlsplit(file.address).path): mirror / file.path for file in catalog.files}


@contextmanager
def no_waiting():
    """Yields the list of pauses that were asked for, and not made."""
    waits = []
    with mock.patch("time.sleep", waits.append):
        yield waits


def download_settings(origin, **changes):
    """The shipped hosts, all reached through `origin`. With no origin there are no other hosts."""
    usual = shipped_values()["downloads"] | {"timeout": 30, "retries": 0, "retry_wait": 0}
    hosts = {} if origin else {"second_host": None, "last_host": None}
    return usual | hosts | {"origin": origin} | changes


def _without_proxy():
    return mock.patch.dict(os.environ, no_proxy=HOST, NO_PROXY=HOST)
