# Even its standard values need pairing.
address: AA:00:00:00:01:02
latency: 1ms
advertisement: { name: Locked }
services:
  - uuid: 180a
    characteristics:
      - { uuid: 2a29, properties: [read], text: Gattway }
      - { uuid: 2a25, properties: [read], encrypted: true, text: S-1 }
      - { uuid: 2a24, properties: [read], text: Lock 1 }
