# Describes the demo's lamp.
match: {name: "Lamp*", service: fff0}
services:
  - {uuid: fff0, name: Light}
characteristics:
  - uuid: fff1
    name: Power
    fields:
      - {name: lit, type: bool}
  - uuid: fff3
    name: Colour
    fields:
      - {name: red, offset: 0, type: uint8}
      - {name: green, offset: 1, type: uint8}
      - {name: blue, offset: 2, type: uint8}
advertisements:
  - manufacturer: ffff
    fields:
      - {name: model, type: uint16be, mask: 0xff00}
      - {name: power, offset: 1, type: uint8, scale: 0.5, unit: W}
