# Usual names with other units or none, a name that two characteristics have, and fields in twins.
model: Test Oven
match: { name: Oven }
characteristics:
  - { uuid: ab01, fields: [{ name: temperature, type: uint16, unit: °F }] }
  - { uuid: ab02, fields: [{ name: level, type: uint8, writable: true }] }
  - { uuid: ab03, fields: [{ name: level, type: uint8 }] }
  - { uuid: ab04, fields: [{ name: power, type: uint8 }] }
  - { uuid: 'ab05:1', fields: [{ name: relay, type: uint8, writable: true }] }
commands:
  - { name: stop, characteristic: 'ab05:1', hex: 00 }
advertisements:
  - manufacturer: fffe
    fields:
      - { name: pressure, type: uint8, scale: 0.1, unit: bar }
      - { name: battery, offset: 1, type: uint8, unit: '%' }
