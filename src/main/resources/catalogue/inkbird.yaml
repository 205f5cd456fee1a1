credit: The layouts are those of inkbird-ble and ble_monitor (both MIT).
standardNames: true
advertisements:
  # The temperature stands where the company id should be. Byte 4 says whether it is that of the external probe.
  - manufacturer: any
    match: {name: [sps, tps], length: 9, bytes: ["???? ???? 00", "???? ???? 01", "???? ???? 03"]}
    fields:
      - {name: temperature, type: int16, scale: 0.01, range: [-50, 150], when: u8(4) == 0}
      - {name: temperatureProbe1, type: int16, scale: 0.01, range: [-50, 150], when: u8(4) != 0}
      - {name: humidity, offset: 2, type: uint16, scale: 0.01, unavailable: 0}
      - {name: battery, offset: 7, type: uint8}
    layouts:
      - {match: {name: sps}, model: Inkbird IBS-TH1/IBS-TH2}
      - {model: Inkbird IBS-TH2/IBS-P01B}

  # These start with their address.
  - manufacturer: any
    match: {name: [ITH-11-B, ITH-13-B, ITH-21-B, IBS-P02B], length: 18}
    # A humidity above 100% marks a corrupt packet, whose temperature reads 0.
    fields: &afterAddress
      - {name: temperature, offset: 6, type: int16, scale: 0.1, range: [-50, 150], when: u16(8) <= 1000}
      - {name: humidity, offset: 8, type: uint16, scale: 0.1, unavailable: 0}
      - {name: battery, offset: 10, type: uint8, when: u16(8) <= 1000}
    layouts:
      - {match: {name: ITH-11-B}, model: Inkbird ITH-11-B}
      - {match: {name: ITH-13-B}, model: Inkbird ITH-13-B}
      - {match: {name: ITH-21-B}, model: Inkbird ITH-21-B}
      - {model: Inkbird IBS-P02B}
  # Without such a name, they are known by the start of the address and by the padding.
  - manufacturer: any
    match: {service: fff0, length: 18, bytes: 49 24, when: u24(15) == 0}
    model: Inkbird ITH-11-B/ITH-13-B/ITH-21-B/IBS-P02B
    fields: *afterAddress

  - manufacturer: "3254"
    match: {length: 15, bytes: 00 62}
    model: Inkbird IAM-T2
    # The temperature is sent in the unit that the display shows. The last byte may be the battery, but its scale is not known.
    fields:
      - {name: temperature, offset: 8, type: int16be, scale: 0.1, value: "if(u8(7) & 2, (raw - 32) * 5 / 9, raw)", range: [-50, 150]}
      - {name: humidity, offset: 10, type: uint16be, scale: 0.1}
      - {name: co2, offset: 12, type: uint16be, range: [0, 40000]}

  # Countless gadgets have these company ids and this service, so the name or the address is needed. What these send under 0002 is not known.
  - manufacturer: ["0000", "0001"]
    match: {name: ["*iBBQ*", "*xBBQ*"], service: fff0, length: [10, 12, 16, 20], bytes: 00 00}
    model: &grill {by: (length - 8) / 2, names: {1: Inkbird iBBQ-1, 2: Inkbird iBBQ-2, 4: Inkbird iBBQ-4, 6: Inkbird iBBQ-6}}
    # An empty socket is fff6 or ffff, depending on the firmware.
    fields: &probes
      - {name: temperatureProbe1, offset: 8, type: int16, scale: 0.1, unavailable: &empty [0xfff6, 0xffff]}
      - {name: temperatureProbe2, offset: 10, type: int16, scale: 0.1, unavailable: *empty, when: length >= 12}
      - {name: temperatureProbe3, offset: 12, type: int16, scale: 0.1, unavailable: *empty, when: length >= 16}
      - {name: temperatureProbe4, offset: 14, type: int16, scale: 0.1, unavailable: *empty, when: length >= 16}
      - {name: temperatureProbe5, offset: 16, type: int16, scale: 0.1, unavailable: *empty, when: length == 20}
      - {name: temperatureProbe6, offset: 18, type: int16, scale: 0.1, unavailable: *empty, when: length == 20}
  - {manufacturer: ["0000", "0001"], match: {addressAt: 2, length: [10, 12, 16], bytes: 00 00}, model: *grill, fields: *probes}

examples:
  - {name: sps, manufacturerData: {"0866": 9411 00 0000 50 08}, model: Inkbird IBS-TH1/IBS-TH2, decoded: {temperature: 21.5, humidity: 45, battery: 80}}
  - {name: sps, manufacturerData: {0bb8: 9411 01 0000 50 08}, decoded: {temperatureProbe1: 30, humidity: 45, battery: 80}}
  - {name: tps, manufacturerData: {f830: 0000 00 0000 2d 06}, model: Inkbird IBS-TH2/IBS-P01B, decoded: {temperature: -20, battery: 45}}
  - {name: ITH-11-B, manufacturerData: {"2449": 01020304 e100 c701 5a 00000000000000}, model: Inkbird ITH-11-B,
    decoded: {temperature: 22.5, humidity: 45.5, battery: 90}}
  - {name: ITH-13-B, manufacturerData: {"2549": 01020304 c9ff 2003 5a 00000000000000}, model: Inkbird ITH-13-B,
    decoded: {temperature: -5.5, humidity: 80, battery: 90}}
  - {name: ITH-21-B, manufacturerData: {"2449": 01020304 0000 e803 0a 00000000000000}, model: Inkbird ITH-21-B,
    decoded: {temperature: 0, humidity: 100, battery: 10}}
  - {name: IBS-P02B, manufacturerData: {"2449": 01020304 1801 0000 46 00000000000000}, model: Inkbird IBS-P02B, decoded: {temperature: 28, battery: 70}}
  - {serviceUuids: [fff0], manufacturerData: {"2449": 01020304 e100 c701 5a 00000000000000}, model: Inkbird ITH-11-B/ITH-13-B/ITH-21-B/IBS-P02B,
    decoded: {temperature: 22.5, humidity: 45.5, battery: 90}}
  - {manufacturerData: {"3254": 006201020304 05 d4 ffe7 01c2 0320 80}, model: Inkbird IAM-T2, decoded: {temperature: -2.5, humidity: 45, co2: 800}}
  - {manufacturerData: {"3254": 006201020304 05 d6 0302 01c2 0320 80}, decoded: {temperature: 25, humidity: 45, co2: 800}}
  - {name: iBBQ, serviceUuids: [fff0], manufacturerData: {"0000": 0000 010203040506 8a02}, model: Inkbird iBBQ-1, decoded: {temperatureProbe1: 65}}
  - {name: xBBQ, serviceUuids: [fff0], manufacturerData: {"0001": 0000 010203040506 ffff d8ff}, model: Inkbird iBBQ-2, decoded: {temperatureProbe2: -4}}
  - {name: iBBQ, serviceUuids: [fff0], manufacturerData: {"0000": 0000 010203040506 f6ff f6ff 2c01 c409}, model: Inkbird iBBQ-4,
    decoded: {temperatureProbe3: 30, temperatureProbe4: 250}}
  - {name: iBBQ, serviceUuids: [fff0], manufacturerData: {"0000": 0000 010203040506 6400 f6ff f6ff f6ff f401 5802}, model: Inkbird iBBQ-6,
    decoded: {temperatureProbe1: 10, temperatureProbe5: 50, temperatureProbe6: 60}}
  - {address: "01:02:03:04:05:06", manufacturerData: {"0000": 0000 010203040506 8a02}, decoded: {temperatureProbe1: 65}}
  # Corrupt, cut off, of other makers, and under 0002
  - {name: ITH-11-B, manufacturerData: {"2449": 01020304 0000 ffff 5a 00000000000000}, decoded: {}, error: humidity}
  - {name: sps, manufacturerData: {"0866": 9411 00 0000}, decoded: {}}
  - {name: Lamp, serviceUuids: [fff0], manufacturerData: {"0866": 9411 00 0000 50 08}, decoded: {}}
  - {address: "01:02:03:04:05:07", serviceUuids: [fff0], manufacturerData: {"0000": 0000 010203040506 8a02}, decoded: {}}
  - {name: xBBQ, serviceUuids: [fff0], manufacturerData: {"0002": 0000 010203040506 2c01 2c01}, decoded: {}}
