# Describes the demo's lamp.
model: Demo Lamp
match: {name: "Lamp*", service: fff0}
services:
  - {uuid: fff0, name: Light}
characteristics:
  - uuid: fff1
    name: Power
    fields:
      - {name: lit, type: bool, writable: true}
  - uuid: fff2
    name: Brightness
    fields:
      - {name: brightness, type: uint8, writable: true}
  - uuid: fff3
    name: Colour
    fields:
      - {name: red, offset: 0, type: uint8, writable: true}
      - {name: green, offset: 1, type: uint8, writable: true}
      - {name: blue, offset: 2, type: uint8, writable: true}
advertisements:
  - manufacturer: ffff
    fields:
      - {name: model, type: uint16be, mask: 0xff00}
      - {name: power, offset: 1, type: uint8, scale: 0.5, unit: W}
commands:
  - name: grey
    characteristic: fff3
    fields:
      - {name: level, range: [0, 100], unit: "%"}
      - {name: red, offset: 0, type: uint8, value: floor(level * 2.55)}
      - {name: green, offset: 1, type: uint8, value: red}
      - {name: blue, offset: 2, type: uint8, value: red}
examples:
  - {characteristic: fff3, hex: ff5000, decoded: {red: 255, green: 80, blue: 0}}
  - {command: grey, arguments: {level: 20}, hex: "333333"}
