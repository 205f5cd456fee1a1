credit: The layouts are from xiaomi-ble (Apache-2.0) and ble_monitor (MIT).
standardNames: true
# A scale also broadcasts while the reading swings, and repeats the last one after the person has stepped off. Neither gives a weight.
# The services are standard ones, so a packet must have a believable date where these scales put it.
advertisements:
  # A settled reading sets bit 5, which the standard Weight Measurement reserves.
  - service: 181d
    match: {length: 10, when: u8(0) & 0x2e == 0x22 && u16(3) >= 1970 && u16(3) <= 2200 && u8(5) <= 12 && u8(6) <= 31}
    model: &scale Xiaomi Mi Smart Scale XMTZC01HM/XMTZC04HM
    fields:
      - {name: settled, value: u8(0) & 0x80 == 0 && u16(1) > 0}
    # A packet that has not settled says nothing of the weight, so the device keeps showing the last one.
    layouts:
      - match: {when: settled}
        # A step is 0.01 lb, or else 0.005 kg, which is also 0.01 catty.
        fields: [{name: weight, offset: 1, type: uint16, unavailable: 0xffff, value: &kilograms "raw * if(u8(0) & 1, 0.0045359237, 0.005)"}]
  # Without that bit, only the company id tells the packet from a standard one.
  - service: 181d
    match: {length: 10, manufacturer: "0157", when: u8(0) & 0x2e == 0x02}
    model: *scale
    fields: [{name: settled, value: u8(0) & 0x20 != 0}]
  - service: 181b
    match: {length: 13, bytes: ["02", "03"], when: u16(2) >= 1970 && u16(2) <= 2200 && u8(4) <= 12 && u8(5) <= 31 && u8(6) < 24 && u8(7) < 60}
    model: Xiaomi Mi Body Composition Scale XMTZC02HM/XMTZC05HM
    fields:
      - {name: settled, value: u8(1) & 0xa0 == 0x20 && u16(11) > 0}
    layouts:
      - match: {when: settled}
        fields:
          - {name: weight, offset: 11, type: uint16, unavailable: 0xffff, value: *kilograms}
          # No body comes near the ends of this range.
          - {name: impedance, offset: 9, type: uint16, range: [1, 10000], when: u8(1) & 2}
examples:
  - {serviceData: {181d: 22 1437 e807 03 0f 07 1e 00}, model: *scale, decoded: {settled: true, weight: 70.5}}
  # 150 lb, and 141 catties.
  - {serviceData: {181d: 23 983a e807 03 0f 07 1e 00}, decoded: {settled: true, weight: 68.0389}}
  - {serviceData: {181d: 32 1437 e807 03 0f 07 1e 00}, decoded: {settled: true, weight: 70.5}}
  # Stepped off, still swinging, and another maker's standard measurement.
  - {serviceData: {181d: a2 1437 e807 03 0f 07 1e 00}, decoded: {settled: false}}
  - {serviceData: {181d: 02 1437 e807 03 0f 07 1e 00}, manufacturerData: {"0157": c0ffee000001}, decoded: {settled: false}}
  - {serviceData: {181d: 02 1437 e807 03 0f 07 1e 00}, decoded: {}}
  - serviceData: {181b: 02 26 e807 03 0f 07 1e 00 f401 1437}
    model: Xiaomi Mi Body Composition Scale XMTZC02HM/XMTZC05HM
    decoded: {settled: true, weight: 70.5, impedance: 500}
  - {serviceData: {181b: 03 24 e807 03 0f 07 1e 00 0000 983a}, decoded: {settled: true, weight: 68.0389}}
  - {serviceData: {181b: 02 64 e807 03 0f 07 1e 00 0000 1437}, decoded: {settled: true, weight: 70.5}}
  - {serviceData: {181b: 02 26 e807 03 0f 07 1e 00 fdff 1437}, decoded: {settled: true, weight: 70.5}, error: impedance}
  - {serviceData: {181b: 02 04 e807 03 0f 07 1e 00 0000 1437}, decoded: {settled: false}}
  - {serviceData: {181b: 02 a6 e807 03 0f 07 1e 00 f401 1437}, decoded: {settled: false}}
  # A standard Body Composition Measurement of the same length, and a packet that is cut off.
  - {serviceData: {181b: 02 04 c800 e807 03 0f 07 1e 00 1437}, decoded: {}}
  - {serviceData: {181b: 02 26 e807 03 0f 07 1e 00 f401 14}, decoded: {}}
