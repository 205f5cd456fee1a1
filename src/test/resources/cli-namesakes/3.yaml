address: BB:00:00:00:00:03
advertisement: {name: "C0:FF:EE:00:00:03", interval: 50ms}
services:
  - uuid: fff0
    characteristics: [{uuid: fff2, properties: [read, write], hex: 03}]
