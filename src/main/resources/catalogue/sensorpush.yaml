credit: The layouts are those of sensorpush-ble (MIT).
standardNames: true
# All of these put readings where the company id should be, so the service is needed.
advertisements:
  - manufacturer: any
    match: {service: ef090000-11d6-42ba-93b8-9dd7ec090aa9, length: 4, when: "bits(26, 5) == 1"}
    model: SensorPush HT1
    # The humidity's formula runs a little past both ends of the scale.
    fields:
      - {name: temperature, value: "round(bits(12, 14) * 175.72 / 16384 - 46.85, 2)"}
      - {name: humidity, value: "round(min(max(bits(0, 12) * 125 / 4096 - 6, 0), 100), 2)"}

  # Byte 0 has the model, and a page number that is 0 for readings. The rest is one number, whose digits in a mixed radix are the readings.
  - manufacturer: any
    match: {service: &service ef090000-11d6-42ba-93b8-9dd7ec090ab0, length: 7, bytes: "00"}
    model: SensorPush HTP.xw
    fields:
      - {name: packed, offset: 1, type: uint48, hidden: true}
      - {name: temperature, value: packed % 72001 * 0.0025 - 40}
      - {name: humidity, value: floor(packed / 72001) % 40001 * 0.0025}
      - {name: pressure, value: floor(packed / (72001 * 40001)) % 95001 + 30000}
  - manufacturer: any
    match: {service: *service, length: 5, bytes: "04"}
    model: SensorPush HT.w
    fields:
      - {name: packed, offset: 1, type: uint32, hidden: true}
      - {name: temperature, value: packed % 66001 * 0.0025 - 40}
      - {name: humidity, value: floor(packed / 66001) % 40001 * 0.0025}
  - manufacturer: any
    match: {service: *service, length: 4..5, bytes: "08"}
    model: SensorPush TC.x
    fields: [{name: temperature, value: "if(length == 5, u32(1), u24(1)) % 32001 * 0.0625 - 200"}]

examples:
  - {serviceUuids: [ef090000-11d6-42ba-93b8-9dd7ec090aa9], manufacturerData: {"0800": 00 05}, model: SensorPush HT1,
    decoded: {temperature: -2.92, humidity: 56.5}}
  - {serviceUuids: [*service], manufacturerData: {"8500": 80 1c 4d d5 ba}, model: SensorPush HTP.xw,
    decoded: {temperature: 21.5, humidity: 45, pressure: 101325}}
  - {serviceUuids: [*service], manufacturerData: {"0404": d7 33 5f}, model: SensorPush HT.w, decoded: {temperature: -18.25, humidity: 60.5}}
  - {serviceUuids: [*service], manufacturerData: {"2808": 1c 00 00}, model: SensorPush TC.x, decoded: {temperature: 250.5}}
  # Another page, another type, cut off, and without the service
  - {serviceUuids: [*service], manufacturerData: {"0405": d7 33 5f}, decoded: {}}
  - {serviceUuids: [ef090000-11d6-42ba-93b8-9dd7ec090aa9], manufacturerData: {"0800": 00 09}, decoded: {}}
  - {serviceUuids: [*service], manufacturerData: {"0404": d7 33}, decoded: {}}
  - {manufacturerData: {"0404": d7 33 5f}, decoded: {}}
