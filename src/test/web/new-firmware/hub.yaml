# The demo's hub with a third battery in front, so that 2a19:1 is another one.
address: C0:FF:EE:00:00:05
services:
  - { uuid: 180f, characteristics: [{ uuid: 2a19, properties: [read, notify], hex: 01 }] }
  - { uuid: 180f, characteristics: [{ uuid: 2a19, properties: [read, notify], hex: 64 }] }
  - { uuid: 180f, characteristics: [{ uuid: 2a19, properties: [read, notify], hex: 2a }] }
