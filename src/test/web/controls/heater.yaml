address: AA:00:00:00:00:70
advertisement: { name: Heater, serviceUuids: [ffe0] }
services:
  - uuid: ffe0
    characteristics:
      - { uuid: ffe1, properties: [read, write, notify], hex: 01 2a 01 }
      - { uuid: ffe2, properties: [read, write], text: Hall }
      - { uuid: ffe3, properties: [read, write], hex: 0000000000000000 }
      - { uuid: ffe4, properties: [read, write, notify], hex: 00, answer: {} }
      - { uuid: ffe5, properties: [read, notify], hex: 01 }
      - { uuid: ffe5, properties: [read, notify], hex: 02 }
