address: C0:FF:EE:00:00:08
rssi: -66
advertisement:
  name: Front door
  manufacturerData: {004c: 0215 c0ffee00000040008000000000000008 0001 0002 c5}
