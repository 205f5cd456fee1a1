address: BB:00:00:00:00:02
advertisement: {name: "twin", interval: 50ms}
services:
  - uuid: fff0
    characteristics: [{uuid: fff2, properties: [read, write], hex: 02}]
