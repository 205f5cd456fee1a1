address: AA:00:00:00:00:04
advertisement: {name: Meter, interval: 50ms}
services:
  - uuid: eee0
    characteristics:
      - {uuid: eee1, properties: [read, write, notify], hex: 07, answer: {}}
      - {uuid: eee2, properties: [read, write], hex: 00}
      - {uuid: eee3, properties: [read, write, notify], hex: 0b, answer: {}}
