credit: The layout is that of tilt-ble and ble_monitor (both MIT).
standardNames: true
advertisements:
  # An iBeacon frame, whose UUID has the colour, whose major number is °F, and whose minor number is the specific gravity.
  - manufacturer: 004c
    match: {length: 23, bytes: "0215 a495bb?0 c5b1 4b44 b512 1370f02d74de", when: u8(5) >= 0x10 && u8(5) <= 0x80}
    model: {by: "if(u16be(20) >= 5000, 1, 0)", names: {0: Tilt Hydrometer, 1: Tilt Pro}}
    fields:
      - {name: color, offset: 5, type: uint8, mask: 0xf0, values: {1: red, 2: green, 3: black, 4: purple, 5: orange, 6: blue, 7: yellow, 8: pink}}
      # The Pro sends one more digit of each.
      - {name: divisor, value: "if(u16be(20) >= 5000, 10, 1)", hidden: true}
      - {name: temperature, offset: 18, type: int16be, value: "round((raw / divisor - 32) * 5 / 9, 2)", range: [-40, 110]}
      - {name: gravity, offset: 20, type: uint16be, value: raw / divisor / 1000, range: [0.5, 2], when: temperature >= -40}
examples:
  - {manufacturerData: {004c: 0215 a495bb60c5b14b44b5121370f02d74de 004d 041a c5}, model: Tilt Hydrometer,
    decoded: {color: blue, temperature: 25, gravity: 1.05}}
  - {manufacturerData: {004c: 0215 a495bb80c5b14b44b5121370f02d74de 012e 278b c5}, model: Tilt Pro, decoded: {color: pink, temperature: -1, gravity: 1.0123}}
  # No liquid is at 999 °F, so the other number is not trusted either.
  - {manufacturerData: {004c: 0215 a495bb10c5b14b44b5121370f02d74de 03e7 03ed c5}, decoded: {color: red}, error: temperature}
  # Cut off, and other beacons
  - {manufacturerData: {004c: 0215 a495bb60c5b14b44b5121370f02d74de 004d}, decoded: {}}
  - {manufacturerData: {004c: 0215 a495bb90c5b14b44b5121370f02d74de 004d 041a c5}, decoded: {}}
  - {manufacturerData: {004c: 0215 a495bb60c5b14b44b5121370f02d74df 004d 041a c5}, decoded: {}}
