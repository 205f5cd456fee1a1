# Open, refused and encrypted values side by side.
address: AA:00:00:00:01:01
latency: 1ms
advertisement: { name: Mixed, serviceUuids: [aaa0] }
services:
  - uuid: 180f
    characteristics:
      - { uuid: 2a19, properties: [read, notify], hex: 57 }
  - uuid: aaa0
    characteristics:
      - { uuid: aaa1, properties: [read], refuse: { read: 0x02 } }
      - { uuid: aaa2, properties: [read], encrypted: true, text: secret }
      - { uuid: aaa3, properties: [read, write, write-without-response, indicate], hex: 80, answer: {} }
      - { uuid: aaa4, properties: [read, write], hex: 01 }
