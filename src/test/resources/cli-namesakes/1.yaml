address: BB:00:00:00:00:01
advertisement: {name: "Twin", interval: 50ms}
services:
  - uuid: fff0
    characteristics: [{uuid: fff2, properties: [read, write], hex: 01}]
