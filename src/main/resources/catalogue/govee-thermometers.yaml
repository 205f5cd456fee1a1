credit: The layouts are those of govee-ble (Apache-2.0) and ble_monitor (MIT).
standardNames: true
# Each layout has two lengths, because some firmware runs its 25-byte iBeacon frame on into the same part.
advertisements:
  - manufacturer: ec88
    match: {length: [6, 31], bytes: "00"}
    # One decimal number holds both readings. The battery's top bit says that the sensor has failed.
    fields:
      - {name: packed, offset: 1, type: uint24be, mask: 0x7fffff, when: u8(4) < 0x80, hidden: true}
      - {name: temperature, value: "floor(packed / 1000) / 10 * if(u8(1) & 0x80, -1, 1)", range: [-40, 100]}
      - &humidity {name: humidity, value: packed % 1000 / 10, when: temperature >= -40} # As corrupt as the temperature, if that is left out
      - {name: battery, offset: 4, type: uint8, mask: 0x7f}
    layouts:
      - {match: {name: "*H5072*"}, model: Govee H5072}
      - {match: {name: "*H5075*"}, model: Govee H5075}
      - {match: {name: "*H5129*"}, model: Govee H5129}
      - {model: Govee H5072/H5075}
  - manufacturer: ec88
    match: {length: [7, 9, 32, 34], bytes: "00"}
    fields:
      - {name: temperature, offset: 1, type: int16, scale: 0.01, range: [-40, 100]}
      - {name: humidity, offset: 3, type: uint16, scale: 0.01}
      - {name: battery, offset: 5, type: uint8}
    layouts:
      - {match: {length: [7, 32]}, model: Govee H5074}
      - {match: {name: "*H5051*"}, model: Govee H5051}
      - {match: {name: "*H5052*"}, model: Govee H5052}
      - {match: {name: "*H5071*"}, model: Govee H5071}
      - {model: Govee H5051/H5052/H5071}
  - manufacturer: "8801"
    match: {length: [9, 34], bytes: ec 00 01 01}
    model: Govee H5179
    fields:
      - {name: temperature, offset: 4, type: int16, scale: 0.01, range: [-40, 100]}
      - {name: humidity, offset: 6, type: uint16, scale: 0.01}
      - {name: battery, offset: 8, type: uint8}

  # Under company 0001, only the name tells apart layouts of the same length, so nothing is decoded until it is heard.
  - manufacturer: "0001"
    match: {length: [6, 31], bytes: 01 01, name: ["*H5100*", "*H5101*", "*H5102*", "*H5103*", "*H5104*", "*H5105*", "*H5108*", "*H5110*", "*H5174*",
      "*H5177*", GV5179*]}
    fields: &thermometer
      - &packed {name: packed, offset: 2, type: uint24be, mask: 0x7fffff, when: u8(5) < 0x80, hidden: true}
      - &temperature {name: temperature, value: &celsius "floor(packed / 1000) / 10 * if(u8(2) & 0x80, -1, 1)", range: [-40, 100]}
      - *humidity
      - &battery {name: battery, offset: 5, type: uint8, mask: 0x7f}
    layouts:
      - {match: {name: "*H5100*"}, model: Govee H5100}
      - {match: {name: "*H5101*"}, model: Govee H5101}
      - {match: {name: "*H5102*"}, model: Govee H5102}
      - {match: {name: "*H5103*"}, model: Govee H5103}
      - {match: {name: "*H5104*"}, model: Govee H5104}
      - {match: {name: "*H5105*"}, model: Govee H5105}
      - {match: {name: "*H5108*"}, model: Govee H5108}
      - {match: {name: "*H5110*"}, model: Govee H5110}
      - {match: {name: "*H5174*"}, model: Govee H5174}
      - {match: {name: "*H5177*"}, model: Govee H5177}
      - {model: Govee H5179}
  - manufacturer: "0001"
    match: {length: [8, 33], bytes: 01 01, name: [GV5108*, "*H5108*"]}
    model: Govee H5108
    fields: *thermometer
  - manufacturer: "0001"
    match: {length: [8, 33], bytes: 01 01, name: [GV5112*, "*H5112*"], when: u8(7) == 0x41 || u8(7) == 0x82}
    model: Govee H5112
    fields: [*packed, *battery]
    # The probes take turns, and only the first measures humidity.
    layouts:
      - match: {when: u8(7) == 0x41}
        fields:
          - {name: temperatureProbe1, value: *celsius, range: [-40, 100]}
          - {name: humidity, value: packed % 1000 / 10, when: temperatureProbe1 >= -40}
      - fields: [{name: temperatureProbe2, value: *celsius, range: [-40, 100]}]
  - manufacturer: "0001"
    match: {length: [9, 34], bytes: [01 01 00, 01 01 01], name: [B5178*, "*H5178*"]}
    model: Govee H5178
    fields: [{name: packed, offset: 3, type: uint24be, mask: 0x7fffff, when: u8(6) < 0x80, hidden: true}]
    # The base also relays its outdoor sensor, from the same address, so that sensor's fields are numbered 2.
    layouts:
      - match: {bytes: 01 01 00}
        fields:
          - {name: temperature, value: &relayed "floor(packed / 1000) / 10 * if(u8(3) & 0x80, -1, 1)", range: [-40, 100]}
          - *humidity
          - {name: battery, offset: 6, type: uint8, mask: 0x7f}
      - fields:
          - {name: temperature2, value: *relayed, range: [-40, 100]}
          - {name: humidity2, value: packed % 1000 / 10, when: temperature2 >= -40}
          - {name: battery2, offset: 6, type: uint8, mask: 0x7f}

  # Air monitors
  - manufacturer: "0001"
    match: {length: [6, 31], bytes: 01 01, name: "*H5106*"}
    model: Govee H5106
    fields:
      - {name: packed, offset: 2, type: uint32be, mask: 0x7fffffff, hidden: true}
      - {name: temperature, value: "floor(packed / 1000000) / 10 * if(u8(2) & 0x80, -1, 1)", range: [-40, 100]}
      - {name: humidity, value: floor(packed / 1000) % 1000 / 10, when: temperature >= -40}
      - {name: pm25, value: packed % 1000, when: temperature >= -40}
  - manufacturer: "0001"
    match: {length: [8, 33], bytes: 01 01, name: [GV5140*, "*H5140*"]}
    model: Govee H5140
    # The last byte is an error code.
    fields:
      - {name: packed, offset: 2, type: uint24be, mask: 0x7fffff, when: u8(7) == 0, hidden: true}
      - *temperature
      - *humidity
      - {name: co2, offset: 5, type: uint16be, unavailable: 0xffff, when: temperature >= -40}

examples:
  - {name: GVH5072_0A01, manufacturerData: {ec88: 00 0368b7 50 00}, model: Govee H5072, decoded: {temperature: 22.3, humidity: 41.5, battery: 80}}
  - {name: GVH5075_0A02, manufacturerData: {ec88: 00 82c951 37 00}, model: Govee H5075, decoded: {temperature: -18.2, humidity: 60.9, battery: 55}}
  - {name: GVH5129_0A03, manufacturerData: {ec88: 00 0003e7 64 00}, model: Govee H5129, decoded: {temperature: 0, humidity: 99.9, battery: 100}}
  - {manufacturerData: {ec88: 00 02ec0c 50 00 4c00 0215 00112233445566778899aabbccddeeff 0001 0002 c5}, model: Govee H5072/H5075,
    decoded: {temperature: 19.1, humidity: 50, battery: 80}}
  - {name: Govee_H5074_0A04, manufacturerData: {ec88: 00 2bfd d61f 5a 02}, model: Govee H5074, decoded: {temperature: -7.25, humidity: 81.5, battery: 90}}
  - {name: Govee_H5051_0A05, manufacturerData: {ec88: 00 6608 ad11 4b 02 01 01}, model: Govee H5051, decoded: {temperature: 21.5, humidity: 45.25, battery: 75}}
  - {name: Govee_H5052_0A06, manufacturerData: {ec88: 00 ca08 ad11 4b 02 01 01}, model: Govee H5052, decoded: {temperature: 22.5, humidity: 45.25, battery: 75}}
  - {name: Govee_H5071_0A07, manufacturerData: {ec88: 00 2e09 ad11 4b 02 01 01}, model: Govee H5071, decoded: {temperature: 23.5, humidity: 45.25, battery: 75}}
  - {manufacturerData: {ec88: 00 9209 ad11 4b 02 01 01}, model: Govee H5051/H5052/H5071, decoded: {temperature: 24.5, humidity: 45.25, battery: 75}}
  - {manufacturerData: {"8801": ec000101 a2fe 621b 42}, model: Govee H5179, decoded: {temperature: -3.5, humidity: 70.1, battery: 66}}
  - {name: GVH5100_0B00, manufacturerData: {"0001": 0101 81e646 5f}, model: Govee H5100, decoded: {temperature: -12.4, humidity: 48.6, battery: 95}}
  - {name: GVH5101_0B01, manufacturerData: {"0001": 0101 8122f6 5f}, model: Govee H5101, decoded: {temperature: -7.4, humidity: 48.6, battery: 95}}
  - {name: GVH5102_0B02, manufacturerData: {"0001": 0101 805fa6 5f}, model: Govee H5102, decoded: {temperature: -2.4, humidity: 48.6, battery: 95}}
  - {name: GVH5103_0B03, manufacturerData: {"0001": 0101 006776 5f}, model: Govee H5103, decoded: {temperature: 2.6, humidity: 48.6, battery: 95}}
  - {name: GVH5104_0B04, manufacturerData: {"0001": 0101 012ac6 5f}, model: Govee H5104, decoded: {temperature: 7.6, humidity: 48.6, battery: 95}}
  - {name: GVH5105_0B05, manufacturerData: {"0001": 0101 01ee16 5f}, model: Govee H5105, decoded: {temperature: 12.6, humidity: 48.6, battery: 95}}
  - {name: GVH5108_0B06, manufacturerData: {"0001": 0101 02b166 5f}, model: Govee H5108, decoded: {temperature: 17.6, humidity: 48.6, battery: 95}}
  - {name: GVH5110_0B07, manufacturerData: {"0001": 0101 0374b6 5f}, model: Govee H5110, decoded: {temperature: 22.6, humidity: 48.6, battery: 95}}
  - {name: GVH5174_0B08, manufacturerData: {"0001": 0101 043806 5f}, model: Govee H5174, decoded: {temperature: 27.6, humidity: 48.6, battery: 95}}
  - {name: GVH5177_0B09, manufacturerData: {"0001": 0101 04fb56 5f}, model: Govee H5177, decoded: {temperature: 32.6, humidity: 48.6, battery: 95}}
  - {name: GV5179_0B10, manufacturerData: {"0001": 0101 0383d3 5f}, model: Govee H5179, decoded: {temperature: 23, humidity: 35.5, battery: 95}}
  - {name: GV51080B11, manufacturerData: {"0001": 0101 8321f4 5f 0000}, model: Govee H5108, decoded: {temperature: -20.5, humidity: 30, battery: 95}}
  - {name: GV51120B12, manufacturerData: {"0001": 0101 00a69a 5f 00 41}, model: Govee H5112, decoded: {battery: 95, temperatureProbe1: 4.2, humidity: 65}}
  - {name: GV51120B12, manufacturerData: {"0001": 0101 82bb38 5f 00 82}, model: Govee H5112, decoded: {battery: 95, temperatureProbe2: -17.9}}
  - {name: B51780B13, manufacturerData: {"0001": 0101 00 032668 5f 0000}, model: Govee H5178, decoded: {temperature: 20.6, humidity: 44, battery: 95}}
  - {name: B51780B13, manufacturerData: {"0001": 0101 01 80a3a0 28 0000}, model: Govee H5178, decoded: {temperature2: -4.1, humidity2: 88.8, battery2: 40}}
  - {name: GVH5106_0B14, manufacturerData: {"0001": 0101 0d6fcde4}, model: Govee H5106, decoded: {temperature: 22.5, humidity: 43.1, pm25: 12}}
  - {name: GVH5106_0B14, manufacturerData: {"0001": 0101 81e6c25a}, model: Govee H5106, decoded: {temperature: -3.1, humidity: 90, pm25: 250}}
  - {name: GV51400B15, manufacturerData: {"0001": 0101 03bb28 04d2 00}, model: Govee H5140, decoded: {temperature: 24.4, humidity: 52, co2: 1234}}
  # Failed sensors, and a corrupt reading
  - {manufacturerData: {ec88: 00 0368b7 d0 00}, decoded: {battery: 80}}
  - {name: GVH5100_0B00, manufacturerData: {"0001": 0101 0368b7 d0}, decoded: {battery: 80}}
  - {name: GV51400B15, manufacturerData: {"0001": 0101 03bb28 04d2 01}, decoded: {}}
  - {manufacturerData: {ec88: 00 2dc85f 50 00}, decoded: {battery: 80}, error: temperature}
  # Cut off, not yet named, of another maker, and from an unknown probe
  - {name: GVH5075_0A02, manufacturerData: {ec88: 00 0368b7}, decoded: {}}
  - {manufacturerData: {"0001": 0101 0368b7 5f}, decoded: {}}
  - {name: Lamp, manufacturerData: {"0001": 0101 0368b7 5f}, decoded: {}}
  - {name: GV51120B12, manufacturerData: {"0001": 0101 00a69a 5f 00 c3}, decoded: {}}
