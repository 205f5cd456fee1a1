# An HM-10 that sends back what it gets, in the smallest packets.
address: AA:00:00:00:01:03
mtu: 23
latency: 1ms
advertisement: { name: Console, serviceUuids: [ffe0] }
services:
  - uuid: ffe0
    characteristics:
      - { uuid: ffe1, properties: [read, write-without-response, notify], answer: {} }
