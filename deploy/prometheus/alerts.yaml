groups:
  - name: gattway
    rules:
      - alert: GattwayDown
        expr: up{job="gattway"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: The gateway does not answer.
      - alert: GattwayBluetoothDown
        expr: gattway_bluetooth_up == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: bluetoothd or the bus is down. /actuator/health has the remedy.
      - alert: GattwayNoAdapter
        expr: gattway_bluetooth_up == 1 unless on (instance) gattway_adapter_powered == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No adapter is present and on.
      - alert: GattwayAdapterFaulty
        expr: gattway_adapter_faulty == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: An adapter refuses to scan. Plug it in again.
      - alert: GattwayHeldLinkDown
        expr: gattway_held_links_down > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: A device that should stay connected is not. Check its range and battery.
      - alert: GattwayCallsFailing
        expr: >-
          sum by (instance) (rate(gattway_operations_seconds_count{outcome=~"timeout|link-lost|device-unreachable|queue-full"}[10m]))
          / sum by (instance) (rate(gattway_operations_seconds_count[10m])) > 0.2
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than a fifth of the calls do not get through.
      - alert: GattwayClientsMissingEvents
        expr: rate(gattway_events_dropped_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: A client is too slow for its stream, and keeps getting gaps.
      - alert: GattwayShortOfMemory
        expr: rate(gattway_memory_refusals_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Calls keep getting limit-reached. Find the greedy client, or raise gattway.memory and the heap.
      - alert: GattwayLoopLagging
        expr: >-
          sum by (instance) (rate(gattway_loop_lag_seconds_bucket{le="0.05"}[5m]))
          / sum by (instance) (rate(gattway_loop_lag_seconds_count[5m])) < 0.95
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The I/O thread is often more than 50 ms late, and so is every client. Check the CPU and the heap.
      - alert: GattwayLoopStalled
        expr: max_over_time(gattway_loop_lag_seconds_max[5m]) > 1
        labels: {severity: warning}
        annotations:
          summary: The I/O thread has served nobody for more than a second.
      - alert: GattwayLogLinesDropped
        expr: increase(gattway_log_lines_dropped_total{kind="other"}[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: The log cannot be written fast enough, and has lost lines. Check what reads it.
      - alert: GattwayAuditLinesDropped
        expr: increase(gattway_log_lines_dropped_total{kind="audit"}[10m]) > 0
        labels: {severity: critical}
        annotations:
          summary: Changes are being made that the audit log does not show. Check what reads the log.
      - alert: GattwayBrokerUnreachable
        expr: gattway_mqtt_connected == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The gateway cannot use its MQTT broker. /api/v1/mqtt says why.
      - alert: GattwayMqttLosingMessages
        expr: increase(gattway_mqtt_dropped_total{reason!~"superseded|redelivered"}[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: MQTT has lost messages. The gateway's log explains the reason.
      - alert: GattwayFirmwareUpdateFailed
        expr: increase(gattway_firmware_updates_total{outcome="failed"}[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: A firmware update has failed. The gateway's log names the device and the cause.
      - alert: GattwayOutOfFleet
        expr: gattway_fleet_joined == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The gateway is not in its fleet. /api/v1/gateways says why.
      # Every member sees the same gateway go, so these two fire once for the job. One that is cut off knows nothing new.
      - alert: GattwayFleetMemberUnreachable
        expr: max by (job) (gattway_fleet_gateways{state="unreachable"} and on (instance) gattway_fleet_joined == 1) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A gateway of the fleet has died or has lost NATS. /api/v1/gateways says which.
      - alert: GattwayFleetMemberIncompatible
        expr: max by (job) (gattway_fleet_gateways{state="incompatible"}) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: Some gateways cannot read each other's messages. Finish the upgrade.
      - alert: GattwayFleetSettingsClash
        expr: gattway_fleet_settings_clashes > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The gateway and its fleet have differed on a setting. /api/v1/gateways says what to do.
      - alert: GattwayFleetWriteOutcomeUnknown
        expr: increase(gattway_fleet_calls_unanswered_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: A write was carried to another gateway, and no answer came. It may have taken effect.
      - alert: GattwayFleetDevicesFlapping
        expr: increase(gattway_fleet_handovers_total[10m]) > 5
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: Devices keep passing between gateways. The gateway's log names them. Check their range.
