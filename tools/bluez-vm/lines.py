"""The way in which tests drive a script: each line of input gets one line in answer."""

import asyncio
import json
import sys
import threading
from collections.abc import Awaitable, Callable


async def serve(obey: Callable[[list[str]], Awaitable[object]]) -> None:
    """Answers `ok` for None, `error: …` for a failure, and otherwise JSON, until the input ends."""
    loop = asyncio.get_running_loop()
    lines: asyncio.Queue[bytes | None] = asyncio.Queue()

    def listen() -> None:
        # Unbuffered, and on a daemon thread, so that a pending read does not hold up the exit.
        for line in open(sys.stdin.fileno(), "rb", buffering=0, closefd=False):
            loop.call_soon_threadsafe(lines.put_nowait, line)
        loop.call_soon_threadsafe(lines.put_nowait, None)

    threading.Thread(target=listen, daemon=True).start()
    while line := await lines.get():
        try:
            answer = await obey(line.decode().split())
            print("ok" if answer is None else json.dumps(answer), flush=True)
        except (ValueError, LookupError, TypeError, OSError) as error:
            print(f"error: {error!r}", flush=True)
