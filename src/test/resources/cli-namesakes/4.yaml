address: BB:00:00:00:00:04
advertisement: {name: "Zwölf 日本語のセンサー 🔥", interval: 50ms}
services:
  - uuid: fff0
    characteristics: [{uuid: fff2, properties: [read, write], hex: 04}]
