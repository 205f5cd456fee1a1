# It advertises often, but not while it has a link.
address: AA:00:00:00:00:71
latency: 1ms
advertisement: { name: Tag, interval: 50ms, serviceUuids: [aaa0], serviceData: { aaa0: 04 } }
services:
  - uuid: aaa0
    characteristics:
      - { uuid: aaa1, properties: [read, write, notify], hex: 07, answer: {} }
