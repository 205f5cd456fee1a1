# Two serial ports with the same UUIDs, of which the first refuses all writes.
address: AA:00:00:00:01:04
latency: 1ms
advertisement: { name: Two ports }
services:
  - uuid: ffe0
    characteristics:
      - { uuid: ffe1, properties: [write, notify], refuse: { write: 0x80 } }
  - uuid: ffe0
    characteristics:
      - { uuid: ffe1, properties: [write, notify], answer: { text: "second\r\n" } }
