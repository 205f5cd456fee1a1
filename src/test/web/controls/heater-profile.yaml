# A writable field of each kind, and commands with and without arguments.
model: Test Heater
match: { name: Heater, service: ffe0 }
characteristics:
  - uuid: ffe1
    name: Thermostat
    fields:
      - { name: heating, offset: 0, type: bool, writable: true }
      - { name: target, offset: 1, type: uint8, scale: 0.5, range: [5, 30], unit: °C, writable: true }
      - { name: mode, offset: 2, type: uint8, values: { 0: eco, 1: comfort, 2: frostGuard }, writable: true }
  - uuid: ffe2
    fields:
      - { name: room, type: utf8, writable: true }
  - uuid: ffe3
    fields:
      - { name: serial, type: uint64be, writable: true }
  - uuid: ffe4
    fields:
      - { name: minutesLeft, type: uint8, unit: min }
commands:
  - name: boost
    characteristic: ffe4
    replyFrom: ffe4
    fields:
      - { name: minutes, offset: 0, type: uint8, range: [1, 90], unit: min }
  - { name: stop, characteristic: ffe4, hex: 00 }
watch:
  - { path: characteristics/ffe1, every: 10m }
