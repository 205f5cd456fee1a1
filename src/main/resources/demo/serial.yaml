# The Nordic UART service, with its two lines joined: it sends back what it gets. So does its L2CAP channel.
address: C0:FF:EE:00:00:04
rssi: -67
latency: 2ms
channels: [{psm: 128, mtu: 512}]
advertisement:
  name: Serial
  serviceUuids: [6e400001-b5a3-f393-e0a9-e50e24dcca9e]
services:
  - uuid: 6e400001-b5a3-f393-e0a9-e50e24dcca9e
    characteristics:
      - uuid: 6e400002-b5a3-f393-e0a9-e50e24dcca9e
        properties: [write, write-without-response]
        answer: {from: 6e400003-b5a3-f393-e0a9-e50e24dcca9e, delay: 5ms}
      - uuid: 6e400003-b5a3-f393-e0a9-e50e24dcca9e
        properties: [notify]
