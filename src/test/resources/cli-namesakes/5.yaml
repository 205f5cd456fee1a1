# fff2:1 is b1 among the device's characteristics, and b2 within the service of fff1.
address: BB:00:00:00:00:10
advertisement: {name: Dual, interval: 50ms}
services:
  - uuid: fff0
    characteristics: [{uuid: fff2, properties: [read, notify], hex: a0}]
  - uuid: ffe0
    characteristics:
      - {uuid: fff1, properties: [write], answer: {from: "fff2:1", hex: b2}}
      - {uuid: fff2, properties: [read, notify], hex: b1, cycle: {every: 100ms, values: [b1]}}
      - {uuid: fff2, properties: [read, notify], hex: b2}
