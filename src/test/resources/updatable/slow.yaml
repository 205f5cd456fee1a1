# A large update of it lasts until it is cancelled.
address: AA:00:00:00:00:72
latency: 1ms
advertisement: {name: Slow, serviceUuids: [8d53dc1d-1db7-4cd3-868b-8a527460aa84]}
firmware: {protocol: smp, version: 1.0.0, eraseTime: 1ms, writeTime: 100ms, bootTime: 50ms}
services: [{uuid: 180f, characteristics: [{uuid: 2a19, properties: [read], hex: 2a}]}]
