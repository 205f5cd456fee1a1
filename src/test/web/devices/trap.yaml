# A device that tries to get its text run, as markup, as a formula and by a shell.
address: AA:00:00:00:00:66
rssi: -90
latency: 1ms
advertisement:
  name: <img src=x onerror=alert(1)>
  serviceUuids: [eee0]
services:
  - uuid: eee0
    characteristics:
      - uuid: 2a29
        properties: [read, write, notify]
        text: =cmd|' /C calc'!A0
        answer: {}
        descriptors:
          - { uuid: 2901, text: <script>alert(2)</script> }
      - { uuid: eee1, properties: [read, write, write-without-response, notify], hex: 00, answer: {} }
