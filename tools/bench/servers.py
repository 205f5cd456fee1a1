"""An MQTT broker and a NATS server, on spare ports of loopback."""

import contextlib
import json
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator

from harness import Gateway, serving
from vitals import call

PATIENCE = 60
# Beyond 1,000 messages for one subscriber, the broker would drop some itself.
BROKER_SETTINGS = "max_queued_messages 0\nlog_dest none\n"


def wait_until(wish: str, is_met: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not is_met():
        if time.monotonic() > deadline:
            sys.exit(f"waited in vain until {wish}")
        time.sleep(0.2)


def program(name: str) -> str:
    """Debian keeps servers out of an ordinary user's path."""
    return shutil.which(name) or f"/usr/sbin/{name}"


@contextlib.contextmanager
def mosquitto() -> Iterator[Gateway]:
    """With no listener in its settings, it serves only loopback."""
    with tempfile.NamedTemporaryFile("w") as settings:
        print(BROKER_SETTINGS, file=settings, flush=True)
        with serving([program("mosquitto"), "-c", settings.name, "-p", "{port}"]) as broker:
            yield broker


@contextlib.contextmanager
def nats() -> Iterator[tuple[Gateway, str]]:
    """Gives the server with the port of its monitor, and the URL for gateways."""
    with tempfile.TemporaryDirectory() as folder, serving([
            program("nats-server"), "--addr", "127.0.0.1", "--port", "-1", "--http_port", "{port}", "--jetstream",
            "--store_dir", folder, "--log", f"{folder}/nats.log"]) as monitor:
        def port() -> int:
            return int(json.loads(call(monitor, "GET", "/varz")[1])["port"])

        wait_until("NATS has a port", lambda: port() > 0)
        yield monitor, f"nats://127.0.0.1:{port()}"
