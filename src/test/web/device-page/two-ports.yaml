# Two serial ports with the same UUIDs, each of which answers with its name.
address: AA:00:00:00:01:04
latency: 1ms
advertisement: { name: Two ports }
services:
  - uuid: ffe0
    characteristics:
      - { uuid: ffe1, properties: [write, notify], answer: { text: "first\r\n" } }
  - uuid: ffe0
    characteristics:
      - { uuid: ffe1, properties: [write, notify], answer: { text: "second\r\n" } }
