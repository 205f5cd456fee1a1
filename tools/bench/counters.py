"""Finds loss by the counters in the values of load_bluez.py, and not by anything that the gateway says."""

import collections
import json
import re
from collections.abc import Iterator

# Finding these in the raw bytes serves SSE, WebSockets and MQTT alike.
MARKS = re.compile(rb'"type":"(connection)"|"type":"gap".*?"reason":"([\w-]+)"|"hex":"([0-9a-f]{8})')

Counts = collections.Counter[str]


class Sequence:
    """One sensor's events, as one client gets them. Many may add to the same counts."""

    def __init__(self, counts: Counts) -> None:
        self.counts, self.rest = counts, b""
        self.due: int | None = None
        self.after_gap = False
        self.heard = 0

    def feed(self, chunk: bytes) -> None:
        whole, _, self.rest = (self.rest + chunk).rpartition(b"}")
        for connection, gap_reason, value in MARKS.findall(whole):
            if value:
                self.note(int.from_bytes(bytes.fromhex(value.decode()), "little"))
            elif gap_reason:
                self.counts[f"{gap_reason.decode()} gaps"] += 1
                self.after_gap = True
            elif connection:
                self.counts["connections"] += 1
                self.due = None  # the sensor counts from 0 on each link

    def note(self, counter: int) -> None:
        self.heard += 1
        self.counts["heard"] += 1
        if self.due is not None and counter != self.due:
            if self.after_gap:
                # The gap may have swallowed a connection event, so this is the least that is missing.
                self.counts["missing"] += counter - self.due if counter > self.due else 0
            else:
                self.counts["breaks"] += 1
        self.due, self.after_gap = counter + 1, False


class Topics:
    """The raw events and the states of all sensors, from the output of mosquitto_sub -v."""

    def __init__(self) -> None:
        self.rest = b""
        self.events: Counts = collections.Counter()
        self.states: Counts = collections.Counter()
        self.sequences: dict[bytes, Sequence] = collections.defaultdict(lambda: Sequence(self.events))
        self.latest: dict[bytes, int] = {}

    def feed(self, chunk: bytes) -> None:
        *lines, self.rest = (self.rest + chunk).split(b"\n")
        for line in lines:
            topic, _, payload = line.partition(b" ")
            sensor = topic.split(b"/")[1]
            if topic == b"gattway/events/gap":
                self.note_gap(json.loads(payload).get("missed") or 0)
            elif b"/events/" in topic:
                self.sequences[sensor].feed(payload)
            elif topic.endswith(b"/state") and (counter := json.loads(payload).get("counter")) is not None:
                self.note_state(sensor, counter)

    def note_gap(self, missed: int) -> None:
        self.events.update(gaps=1, announced=missed)
        for sequence in self.sequences.values():
            sequence.after_gap = True

    def note_state(self, sensor: bytes, counter: int) -> None:
        self.states.update(heard=1, missing=max(0, counter - self.latest.get(sensor, counter) - 1))
        self.latest[sensor] = counter


def uncounted(events: Counts, states: Counts, dropped: dict[str, int]) -> Iterator[str]:
    """Names what is missing at the broker beyond the gateway's own counts, which must be the later reading."""
    if events["missing"] > events["announced"]:
        yield f"MQTT lacks {events['missing']} notifications, and its gaps announce {events['announced']}"
    if events["announced"] > dropped.get("overflow", 0):
        yield f"MQTT's gaps announce {events['announced']} events, and the gateway has counted {dropped}"
    if states["missing"] > dropped.get("superseded", 0):
        yield f"MQTT lacks {states['missing']} states, and the gateway has counted {dropped}"
