/** @type {Map<string, string>} Device files to start from, by their titles. */
export const EXAMPLES = new Map([
  [
    'Lamp',
    `advertisement:
  name: Lamp
  serviceUuids: [fff0]
services:
  - uuid: fff0
    characteristics:
      - uuid: fff1
        properties: [read, write, notify]
        hex: 01
        descriptors:
          - {uuid: 2901, text: Power}
`,
  ],
  [
    'Heart rate monitor',
    `advertisement:
  name: Heart rate
  serviceUuids: [180d]
services:
  - uuid: 180d
    characteristics:
      - uuid: 2a37
        properties: [notify]
        # A subscriber gets these in turn.
        cycle: {every: 1s, values: [0048, 004a, 004d]}
  - uuid: 180f
    characteristics:
      - uuid: 2a19
        properties: [read, notify]
        hex: 64
`,
  ],
  [
    'Serial port (Nordic UART)',
    `advertisement:
  name: Serial
  serviceUuids: [6e400001-b5a3-f393-e0a9-e50e24dcca9e]
services:
  - uuid: 6e400001-b5a3-f393-e0a9-e50e24dcca9e
    characteristics:
      - uuid: 6e400002-b5a3-f393-e0a9-e50e24dcca9e
        properties: [write, write-without-response]
        # Each write is sent back.
        answer: {from: 6e400003-b5a3-f393-e0a9-e50e24dcca9e}
      - uuid: 6e400003-b5a3-f393-e0a9-e50e24dcca9e
        properties: [notify]
`,
  ],
  [
    'Beacon (BTHome)',
    `advertisement:
  name: Beacon
  serviceData:
    # BTHome v2, with a temperature of 21.5 °C
    fcd2: 40026608
`,
  ],
]);
