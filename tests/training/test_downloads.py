"""Training data is fetched from a loopback server that fails in the usual ways."""

import hashlib
import io
import os
import sys
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from spacy_uwd import InputError
from spacy_uwd.training.data import downloads
from spacy_uwd.training.data.assets import Asset

TEXT = "云栖茶\n".encode() * 100


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        reply = self.server.replies.pop(0) if self.server.replies else 200
        if reply == "hang up":
            return
        if reply == "silence":
            self.rfile.read(1)
            return
        body = self.server.body
        self.send_response(200 if reply == "cut short" else reply)
        self.send_header("Content-Length", str(len(body)))
        if reply == 429:
            self.send_header("Retry-After", "7")
        self.end_headers()
        self.wfile.write(body[:10] if reply == "cut short" else body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "assets").mkdir()
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.replies, server.requests, server.waits, server.body = [], 0, [], TEXT
        server.url = f"http://127.0.0.1:{server.server_port}/"
        monkeypatch.setattr(downloads._get.retry, "sleep", server.waits.append)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def asset(**source):
    return Asset("a.txt", "A", "", "", hashlib.sha256(TEXT).hexdigest(), **source)


def test_passing_faults_are_retried(server):
    server.replies += ["cut short", 429, "hang up", 503]
    wanted = asset(url=server.url + "a.txt")
    wanted.fetch()
    assert (wanted.path.read_bytes(), server.waits) == (TEXT, [1, 7, 4, 8])


@pytest.mark.parametrize(
    ("reply", "requests", "message"),
    [
        (404, 1, r"does not exist \(HTTP 404\); mend its address"),
        (403, 1, r"was refused \(HTTP 403\)"),
        (429, 5, r"limits the rate .* \(HTTP 429\); try again"),
        (408, 5, r"the server .* \(HTTP 408\); try again"),
        (500, 5, r"the server .* \(HTTP 500\); try again"),
        ("cut short", 5, "the connection .* check the network"),
    ],
)
def test_lasting_faults_name_their_cure(server, reply, requests, message):
    server.replies += [reply] * 9
    wanted = asset(url=server.url + "a.txt")
    with pytest.raises(InputError, match=rf"could not download A: .*{message}.*--vars\.local"):
        wanted.fetch()
    assert (server.requests, wanted.path.exists()) == (requests, False)


def test_a_page_instead_of_an_archive(server):
    with pytest.raises(InputError, match="the archive is damaged"):
        asset(url=server.url + "a.tar.gz", member="a.txt").fetch()


def test_a_package_is_fetched_by_pip(server, monkeypatch):
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    for name in ("NO_INDEX", "NO_CACHE_DIR", "DISABLE_PIP_VERSION_CHECK"):
        monkeypatch.setenv(f"PIP_{name}", "1")
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as wheel:
        wheel.writestr("tea/a.txt", TEXT)
        wheel.writestr("tea-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: tea\nVersion: 1\n")
        wheel.writestr("tea-1.dist-info/WHEEL", "Wheel-Version: 1.0\n")
    server.body, server.replies = stream.getvalue(), [404]
    wanted = asset(
        package=f"{server.url}tea-1-py3-none-any.whl",
        archive=hashlib.sha256(server.body).hexdigest(),
        member="tea/a.txt",
    )
    with pytest.raises(InputError, match=r"pip says .*404"):
        wanted.fetch()
    wanted.fetch()
    assert wanted.path.read_bytes() == TEXT


def test_missing_tools_are_named(server, monkeypatch):
    wanted = asset(package=f"{server.url}tea-1-py3-none-any.whl", member="a.txt")
    monkeypatch.setitem(sys.modules, "pip", None)
    with pytest.raises(InputError, match="no pip; run `uv pip install pip`"):
        wanted.fetch()
    monkeypatch.delitem(sys.modules, downloads.__name__)
    monkeypatch.setitem(sys.modules, "tenacity", None)
    with pytest.raises(InputError, match=r"tenacity is missing; .*\[train\]"):
        wanted.fetch()


def test_a_host_that_cannot_be_reached_is_not_retried(server):
    with HTTPServer(("127.0.0.1", 0), Handler) as closed:
        url = f"http://127.0.0.1:{closed.server_port}/a.txt"
    with pytest.raises(InputError, match="cannot be reached"):
        asset(url=url).fetch()
    assert server.waits == []


def test_a_file_address_is_read(server, save):
    wanted = asset(url=save("我的 文件.txt", TEXT).as_uri())
    wanted.fetch()
    assert wanted.path.read_bytes() == TEXT


def test_a_silent_host_is_waited_for_only_once(server, monkeypatch):
    monkeypatch.setattr(downloads, "_TIMEOUT_SECONDS", 0.2)
    monkeypatch.setattr(downloads, "_silent_hosts", set())
    server.replies += ["silence"] * 9
    with pytest.raises(InputError, match="still fails after 5 attempts"):
        asset(url=server.url + "a.txt").fetch()
    with pytest.raises(InputError, match="did not answer before"):
        asset(url=server.url + "b.txt").fetch()
    assert len(server.waits) == 4
