"""Downloading an address, with retries, or a package's archive."""

from __future__ import annotations

import subprocess
import sys
from http import HTTPStatus
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import requests
from tenacity import RetryCallState, retry, retry_if_exception, stop_after_attempt
from urllib3.exceptions import NewConnectionError, ProxyError

_ATTEMPTS = 5
# To connect, and then to wait for data.
_TIMEOUT_SECONDS = (10, 60)
_MAX_WAIT_SECONDS = 60
_DROPPED = (requests.ConnectionError, requests.Timeout, requests.exceptions.ChunkedEncodingError)
_BUSY = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
# Behind a firewall that drops packets, every further file of such a host would wait as long.
_silent_hosts: set[str] = set()


class DownloadError(Exception):
    """Its message names the cause, and then what to try."""


def download(url: str) -> bytes:
    if url.startswith("file:"):
        path = Path(url2pathname(urlsplit(url).path))
        if not path.is_file():
            raise DownloadError(f"{url} does not exist; mend its address in assets/sources.yml")
        return path.read_bytes()
    if (host := urlsplit(url).netloc) in _silent_hosts:
        raise DownloadError(f"{host} did not answer before; check the network and your proxy")
    try:
        return _get(url)
    except requests.RequestException as error:
        if isinstance(error, requests.Timeout) or "timed out" in str(error):
            _silent_hosts.add(host)
        raise DownloadError(_explain(url, error)) from None


def download_package(requirement: str, sha256: str, folder: Path) -> Path:
    """Download a package's archive into an empty folder, from the index that pip is set to use."""
    if find_spec("pip") is None:
        raise DownloadError(
            "this environment has no pip; run `uv pip install pip` or `python -m ensurepip`"
        )
    # With a hash, pip checks an archive before it runs any of its code.
    wanted, target = folder / "wanted.txt", folder / "got"
    wanted.write_text(f"{requirement} --hash=sha256:{sha256}\n")
    pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps"]
    run = subprocess.run(
        [*pip, "-r", wanted, "-d", target], capture_output=True, text=True, errors="replace"
    )
    if run.returncode:
        errors = [line for line in run.stderr.splitlines() if line.lower().startswith("error")]
        said = errors[-1] if errors else f"exit status {run.returncode}"
        raise DownloadError(f"pip says {said!r}; check the network and pip's index")
    return next(target.iterdir())


def _status(error: BaseException) -> int:
    """Return the HTTP status, or 0 if no complete response came."""
    response = error.response if isinstance(error, requests.HTTPError) else None
    return 0 if response is None else response.status_code


def _is_transient(error: BaseException) -> bool:
    if status := _status(error):
        return status in _BUSY or status >= HTTPStatus.INTERNAL_SERVER_ERROR
    return isinstance(error, _DROPPED) and not (_is_untrusted(error) or _is_unreachable(error))


def _is_unreachable(error: BaseException) -> bool:
    """Without a network, retrying each of the many optional files would take minutes."""
    reason = getattr(error.args[0], "reason", None) if error.args else None
    return isinstance(reason, NewConnectionError | ProxyError)


def _is_untrusted(error: BaseException) -> bool:
    # Other TLS errors are dropped connections.
    return "CERTIFICATE_VERIFY_FAILED" in str(error)


def _wait_seconds(state: RetryCallState) -> float:
    """Back off exponentially, or for as long as the server asks if that is longer."""
    response = getattr(state.outcome and state.outcome.exception(), "response", None)
    asked = "" if response is None else response.headers.get("Retry-After", "")
    backoff = 2.0 ** (state.attempt_number - 1)
    return min(max(backoff, float(asked) if asked.isdecimal() else 0), _MAX_WAIT_SECONDS)


@retry(
    retry=retry_if_exception(_is_transient),
    stop=stop_after_attempt(_ATTEMPTS),
    wait=_wait_seconds,
    reraise=True,
)
def _get(url: str) -> bytes:
    response = requests.get(url, timeout=_TIMEOUT_SECONDS)
    response.raise_for_status()
    return response.content


def _explain(url: str, error: requests.RequestException) -> str:
    status, tries = _status(error), f"after {_ATTEMPTS} attempts"
    if status in (HTTPStatus.NOT_FOUND, HTTPStatus.GONE):
        return f"{url} does not exist (HTTP {status}); mend its address in assets/sources.yml"
    if status == HTTPStatus.TOO_MANY_REQUESTS:
        return f"{url} still limits the rate of requests {tries} (HTTP 429); try again in an hour"
    if status and _is_transient(error):
        return f"the server of {url} still fails {tries} (HTTP {status}); try again later"
    if status:
        return f"{url} was refused (HTTP {status}); check your proxy and your access to it"
    if _is_untrusted(error):
        return f"the certificate of {url} is not trusted; name its issuer in REQUESTS_CA_BUNDLE"
    if _is_unreachable(error):
        return f"{url} cannot be reached; check the network and your proxy"
    if _is_transient(error):
        return f"the connection to {url} still fails {tries}; check the network and your proxy"
    return f"{url} cannot be read ({error}); mend its address in assets/sources.yml"
