"""The base model is fetched and converted once, and nothing partial passes for complete."""

import os
import socket
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from spacy_uwd.neural.adapters import ADAPTERS_PATH
from spacy_uwd.neural.base_model import CHECKSUMS, FOLDER_VARIABLE, REVISION, WEIGHTS, base_file

CUT = 'import spacy_uwd; print(*spacy_uwd.Analyzer("open", mode="accurate").cut("何沐晴版"))'
WORDS = "何沐晴 版\n"


@pytest.fixture
def start(tmp_path):
    """Start a user's first run: with empty caches, and a hub that refuses connections."""
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        own = {
            "HF_HOME": str(tmp_path / "home"),
            "HF_HUB_DISABLE_XET": "1",
            "NO_PROXY": "127.0.0.1",
        }
        own["HF_ENDPOINT"] = f"http://127.0.0.1:{closed.getsockname()[1]}"
        others = {k: v for k, v in os.environ.items() if not k.startswith(("HF_", FOLDER_VARIABLE))}

        def process(code=CUT, **variables):
            command, pipe = [sys.executable, "-X", "utf8", "-c", code], subprocess.PIPE
            variables = others | own | {name: str(value) for name, value in variables.items()}
            return subprocess.Popen(
                command, env=variables, stdout=pipe, stderr=pipe, encoding="utf-8"
            )

        yield process


@pytest.fixture
def folder(accurate, tmp_path):
    (tmp_path / "base").mkdir()
    for name in CHECKSUMS:
        (tmp_path / "base" / name).symlink_to(base_file(name))
    return {FOLDER_VARIABLE: tmp_path / "base"}


@pytest.fixture
def mirror(accurate):
    """It serves the real files. While `stalls` is set, it stops in the middle of the weights."""
    files = {name: base_file(name) for name in CHECKSUMS}

    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self):
            name = self.path.rpartition("/")[2]
            if name not in files:
                return self.send_error(404)
            self.send_response(200)
            self.send_header("X-Repo-Commit", REVISION)
            self.send_header("ETag", f'"{CHECKSUMS[name]}"')
            self.send_header("Content-Length", str(files[name].stat().st_size))
            self.end_headers()
            return name

        def do_GET(self):
            if name := self.do_HEAD():
                with files[name].open("rb") as file:
                    while chunk := file.read(20 << 20):
                        self.wfile.write(chunk)
                        if name == WEIGHTS and server.stalls:
                            server.stalled.set()
                            self.rfile.read(1)
                            return

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.stalls, server.stalled = False, threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def graphs(tmp_path):
    return list(tmp_path.glob("home/assets/spacy_uwd/*/*"))


def test_only_small_weights_are_bundled():
    assert ADAPTERS_PATH.stat().st_size < 10_000_000


def test_without_the_extra_the_install_command_is_named(start):
    error = start(f"import sys; sys.modules['onnxruntime'] = None; {CUT}").communicate()[1]
    assert "InputError: the accurate mode needs onnxruntime" in error
    assert 'pip install ".[accurate]"' in error


def test_without_a_hub_the_message_says_what_to_download(start, tmp_path):
    message = start(HF_HUB_OFFLINE=1).communicate()[1].splitlines()[-1]
    assert all(part in message for part in (*CHECKSUMS, "HF_ENDPOINT", FOLDER_VARIABLE, REVISION))
    assert not graphs(tmp_path)


def test_a_wrong_local_file_is_named(start, save):
    folder = {FOLDER_VARIABLE: save("base/other.txt", "").parent}
    assert "vocab.txt is missing; download" in start(**folder).communicate()[1]
    save("base/vocab.txt", "[UNK]")
    assert "vocab.txt has the wrong checksum" in start(**folder).communicate()[1]


def test_a_mirror_serves_it_also_after_an_interrupted_download(start, mirror, tmp_path):
    mirror.stalls = True
    with start(HF_ENDPOINT=mirror.url) as first:
        stalled = mirror.stalled.wait(120)
        first.kill()
    assert stalled
    assert not graphs(tmp_path) + list(tmp_path.rglob(WEIGHTS))
    mirror.stalls = False
    assert start(HF_ENDPOINT=mirror.url).communicate()[0] == WORDS
    # The converted file is all that later runs need.
    for path in tmp_path.rglob(WEIGHTS):
        path.unlink()
    assert start().communicate()[0] == WORDS


def test_two_processes_convert_a_local_folder_once_and_damage_is_mended(start, folder, tmp_path):
    both = [start(**folder) for _ in range(2)]
    assert [process.communicate()[0] for process in both] == [WORDS] * 2
    (path,) = graphs(tmp_path)
    whole = path.read_bytes()
    path.write_bytes(whole[:1000] + bytes(1000) + whole[2000:])
    path.with_name(f".{path.name}.1.1.tmp").write_bytes(whole[:1000])
    assert start(**folder).communicate()[0] == WORDS
    assert graphs(tmp_path) == [path]
    assert path.read_bytes() == whole


def test_a_cache_that_cannot_be_written_is_named(start, save):
    assert "set HF_HOME" in start(HF_HOME=save("file", "") / "home").communicate()[1]
