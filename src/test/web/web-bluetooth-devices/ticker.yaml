# It takes no link, so it never stops advertising.
address: AA:00:00:00:00:72
rssi: -70
advertisement:
  name: Ticker
  interval: 50ms
  txPower: -4
  serviceUuids: [bbb0, bbb8]
  manufacturerData: { fff2: 0102, fff3: 03 }
  serviceData: { bbb0: 04, bbb8: 05 }
