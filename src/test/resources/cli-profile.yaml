match: {name: Meter}
characteristics:
  - uuid: eee1
    fields:
      - {name: load, type: uint8, unit: W}
