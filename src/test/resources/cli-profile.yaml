match: {name: Meter}
characteristics:
  - uuid: eee1
    fields:
      - {name: load, type: uint8, unit: W}
  - uuid: eee3
    fields:
      - {name: voltage, type: uint8, unit: kV}
