# Its text tries to steer a terminal, and its last characteristic has a descriptor's UUID.
address: AA:00:00:00:00:01
advertisement: {name: "a\e[2J\u009b31m\u202e\né", interval: 50ms}
services:
  - uuid: 180a
    characteristics:
      - {uuid: 2a29, properties: [read, notify], text: "a\e[2J\u009b31m\u202e\né", cycle: {every: 50ms, values: [611b5b324ac29b]}}
      - {uuid: 2a6e, properties: [read], hex: 6608}
      - {uuid: 2901, properties: [read], hex: 01}
  - uuid: fff0
    characteristics:
      - {uuid: 2901, properties: [read], hex: 02}
