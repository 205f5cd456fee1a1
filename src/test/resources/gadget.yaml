address: AA:00:00:00:00:01
latency: 50ms
advertisement: {name: Gadget, serviceUuids: [fff0]}
services:
  - uuid: fff0
    characteristics:
      - {uuid: fff1, properties: [read, write, notify], hex: 00}
      - {uuid: fff2, properties: [write, write-without-response], latency: 2ms, answer: {from: fff3}}
      - {uuid: fff3, properties: [notify]}
      - {uuid: fff4, properties: [write], answer: {from: fff3, delay: 2s}}
      - {uuid: fff5, properties: [read, write], hex: 55, latency: 2s}
      - {uuid: fff6, properties: [write-without-response]}
      - {uuid: fff7, properties: [read, write, notify], hex: 5ec2, encrypted: true}
  - uuid: aaa0
    characteristics:
      - {uuid: aaa1, properties: [read, write, notify], hex: a0}
  - uuid: aaa0
    characteristics:
      - {uuid: aaa1, properties: [read, write, notify], hex: a1}
