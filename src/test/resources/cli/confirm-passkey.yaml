address: AA:00:00:00:00:02
pairing: {prompt: confirm-passkey, passkey: 004711}
advertisement: {interval: 50ms}
services:
  - uuid: fff0
