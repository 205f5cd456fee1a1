"""Clients that stay for a whole soak and never stop reading: streams at each gateway, and an MQTT subscriber."""

import collections
import contextlib
import os
import selectors
import subprocess
import threading
from collections.abc import Iterator

from counters import Counts, Sequence, Topics
from harness import Gateway, path, running


class Followers:
    """They read on a thread of their own, since the soak's calls and samples take seconds."""

    def __init__(self, stack: contextlib.ExitStack) -> None:
        self.stack = stack
        self.selector = stack.enter_context(selectors.DefaultSelector())
        self.lock = threading.Lock()
        self.topics = Topics()
        self.counts: dict[str, Counts] = {"mqtt events": self.topics.events, "mqtt states": self.topics.states}
        self.streams: dict[str, Sequence] = {}

    def subscribe(self, broker: Gateway) -> None:
        command = ["mosquitto_sub", "-h", "127.0.0.1", "-p", str(broker.port), "-V", "5", "-q", "1", "-v",
                   "-t", "gattway/#"]
        process = self.stack.enter_context(running(command, stdout=subprocess.PIPE))
        assert process.stdout
        self.selector.register(process.stdout, selectors.EVENT_READ, self.topics)

    def follow(self, name: str, subject: Gateway, sensors: range) -> None:
        counts = self.counts[f"{name} followers"] = collections.Counter()
        for sensor in sensors:
            sequence = self.streams[f"sensor {sensor} at {name}"] = Sequence(counts)
            stream = self.stack.enter_context(subject.open(path(sensor, "notifications")))
            self.selector.register(stream, selectors.EVENT_READ, sequence)

    def read(self, stop: threading.Event) -> None:
        while not stop.is_set():
            for key, _ in self.selector.select(0.1):
                if chunk := os.read(key.fd, 1 << 20):
                    with self.lock:
                        key.data.feed(chunk)
                else:
                    self.selector.unregister(key.fd)  # its silence shows in heard()

    def snapshot(self) -> dict[str, Counts]:
        with self.lock:
            return {name: counts.copy() for name, counts in self.counts.items()}

    def heard(self) -> Counts:
        """The notifications so far, by stream and by topic."""
        with self.lock:
            sequences = self.streams | {f"{sensor.decode()} over MQTT": sequence
                                        for sensor, sequence in self.topics.sequences.items()}
            return collections.Counter({name: sequence.heard for name, sequence in sequences.items()})


@contextlib.contextmanager
def following() -> Iterator[Followers]:
    with contextlib.ExitStack() as stack:
        followers, stop = Followers(stack), threading.Event()
        thread = threading.Thread(target=followers.read, args=[stop])
        thread.start()
        try:
            yield followers
        finally:
            stop.set()
            thread.join()
