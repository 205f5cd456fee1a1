# For promtool test rules. Each alert fires for the instance or the job pi, and not for well.
rule_files: [alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="gattway",instance="pi"}', values: '0x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayDown
        exp_alerts:
          - exp_labels: {instance: pi, severity: critical, job: gattway}
            exp_annotations:
              summary: The gateway does not answer.
  - interval: 1m
    input_series:
      - {series: 'gattway_bluetooth_up{instance="pi"}', values: '0x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayBluetoothDown
        exp_alerts:
          - exp_labels: {instance: pi, severity: critical}
            exp_annotations:
              summary: bluetoothd or the bus is down. /actuator/health has the remedy.
  - interval: 1m
    input_series:
      - {series: 'gattway_bluetooth_up{instance="pi"}', values: '1x30'}
      - {series: 'gattway_bluetooth_up{instance="well"}', values: '1x30'}
      - {series: 'gattway_adapter_powered{instance="well",adapter="hci0"}', values: '1x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayNoAdapter
        exp_alerts:
          - exp_labels: {instance: pi, severity: critical}
            exp_annotations:
              summary: No adapter is present and on.
  - interval: 1m
    input_series:
      - {series: 'gattway_adapter_faulty{instance="pi"}', values: '1x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayAdapterFaulty
        exp_alerts:
          - exp_labels: {instance: pi, severity: warning}
            exp_annotations:
              summary: An adapter refuses to scan. Plug it in again.
  - interval: 1m
    input_series:
      - {series: 'gattway_held_links_down{instance="pi"}', values: '1x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayHeldLinkDown
        exp_alerts:
          - exp_labels: {instance: pi, severity: warning}
            exp_annotations:
              summary: A device that should stay connected is not. Check its range and battery.
  - interval: 1m
    input_series:
      - {series: 'gattway_operations_seconds_count{instance="pi",outcome="timeout"}', values: '0+3x30'}
      - {series: 'gattway_operations_seconds_count{instance="pi",outcome="success"}', values: '0+7x30'}
      - {series: 'gattway_operations_seconds_count{instance="well",outcome="timeout"}', values: '0+1x30'}
      - {series: 'gattway_operations_seconds_count{instance="well",outcome="success"}', values: '0+9x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayCallsFailing
        exp_alerts:
          - exp_labels: {instance: pi, severity: warning}
            exp_annotations:
              summary: More than a fifth of the calls do not get through.
  - interval: 1m
    input_series:
      - {series: 'gattway_events_dropped_total{instance="pi"}', values: '0+5x30'}
      - {series: 'gattway_events_dropped_total{instance="well"}', values: '9x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayClientsMissingEvents
        exp_alerts:
          - exp_labels: {instance: pi, severity: warning}
            exp_annotations:
              summary: A client is too slow for its stream, and keeps getting gaps.
  - interval: 1m
    input_series:
      - {series: 'gattway_loop_lag_seconds_bucket{instance="pi",le="0.05"}', values: '0+450x30'}
      - {series: 'gattway_loop_lag_seconds_count{instance="pi"}', values: '0+500x30'}
      - {series: 'gattway_loop_lag_seconds_bucket{instance="well",le="0.05"}', values: '0+590x30'}
      - {series: 'gattway_loop_lag_seconds_count{instance="well"}', values: '0+600x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayLoopLagging
        exp_alerts:
          - exp_labels: {instance: pi, severity: warning}
            exp_annotations:
              summary: The I/O thread is often more than 50 ms late, and so is every client. Check the CPU and the heap.
  - interval: 1m
    input_series:
      - {series: 'gattway_loop_lag_seconds_max{instance="pi"}', values: '0x21 3 3 0x10'}
      - {series: 'gattway_loop_lag_seconds_max{instance="well"}', values: '3 3 0.2x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayLoopStalled
        exp_alerts:
          - exp_labels: {instance: pi, severity: warning}
            exp_annotations:
              summary: The I/O thread has served nobody for more than a second.
  - interval: 1m
    input_series:
      - {series: 'gattway_log_lines_dropped_total{instance="pi",kind="other"}', values: '0+5x30'}
      - {series: 'gattway_log_lines_dropped_total{instance="pi",kind="audit"}', values: '0x20 1x10'}
      - {series: 'gattway_log_lines_dropped_total{instance="well",kind="other"}', values: '9x30'}
      - {series: 'gattway_log_lines_dropped_total{instance="well",kind="audit"}', values: '0x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayLogLinesDropped
        exp_alerts:
          - exp_labels: {instance: pi, kind: other, severity: warning}
            exp_annotations:
              summary: The log cannot be written fast enough, and has lost lines. Check what reads it.
      - eval_time: 15m
        alertname: GattwayAuditLinesDropped
        exp_alerts: []
      - eval_time: 25m
        alertname: GattwayAuditLinesDropped
        exp_alerts:
          - exp_labels: {instance: pi, kind: audit, severity: critical}
            exp_annotations:
              summary: Changes are being made that the audit log does not show. Check what reads the log.
  - interval: 1m
    input_series:
      - {series: 'gattway_memory_refusals_total{instance="pi",pool="calls"}', values: '0+5x30'}
      - {series: 'gattway_memory_refusals_total{instance="well",pool="calls"}', values: '9x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayShortOfMemory
        exp_alerts:
          - exp_labels: {instance: pi, pool: calls, severity: warning}
            exp_annotations:
              summary: Calls keep getting limit-reached. Find the greedy client, or raise gattway.memory and the heap.
  - interval: 1m
    input_series:
      - {series: 'gattway_mqtt_connected{instance="pi"}', values: '1x10 0x20'}
      - {series: 'gattway_mqtt_connected{instance="well"}', values: '1x22 0x2 1x5'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayBrokerUnreachable
        exp_alerts:
          - exp_labels: {instance: pi, severity: critical}
            exp_annotations:
              summary: The gateway cannot use its MQTT broker. /api/v1/mqtt says why.
  - interval: 1m
    input_series:
      - {series: 'gattway_mqtt_dropped_total{instance="pi",reason="overflow"}', values: '0x20 1x10'}
      - {series: 'gattway_mqtt_dropped_total{instance="pi",reason="expired"}', values: '0x20 1x10'}
      - {series: 'gattway_mqtt_dropped_total{instance="pi",reason="unconfirmed"}', values: '0x20 1x10'}
      - {series: 'gattway_mqtt_dropped_total{instance="pi",reason="refused"}', values: '0x20 1x10'}
      - {series: 'gattway_mqtt_dropped_total{instance="pi",reason="no-room"}', values: '0x20 1x10'}
      - {series: 'gattway_mqtt_dropped_total{instance="pi",reason="retained"}', values: '0x20 1x10'}
      - {series: 'gattway_mqtt_dropped_total{instance="pi",reason="overload"}', values: '0x20 1x10'}
      - {series: 'gattway_mqtt_dropped_total{instance="well",reason="superseded"}', values: '0+500x30'}
      - {series: 'gattway_mqtt_dropped_total{instance="well",reason="redelivered"}', values: '0+5x30'}
      - {series: 'gattway_mqtt_dropped_total{instance="well",reason="overflow"}', values: '9x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayMqttLosingMessages
        exp_alerts:
          - exp_labels: {instance: pi, reason: overflow, severity: warning}
            exp_annotations: &losing
              summary: MQTT has lost messages. The gateway's log explains the reason.
          - exp_labels: {instance: pi, reason: expired, severity: warning}
            exp_annotations: *losing
          - exp_labels: {instance: pi, reason: unconfirmed, severity: warning}
            exp_annotations: *losing
          - exp_labels: {instance: pi, reason: refused, severity: warning}
            exp_annotations: *losing
          - exp_labels: {instance: pi, reason: no-room, severity: warning}
            exp_annotations: *losing
          - exp_labels: {instance: pi, reason: retained, severity: warning}
            exp_annotations: *losing
          - exp_labels: {instance: pi, reason: overload, severity: warning}
            exp_annotations: *losing
  # With MQTT off, a gateway has none of its series.
  - interval: 1m
    input_series:
      - {series: 'up{job="gattway",instance="well"}', values: '1x30'}
    alert_rule_test:
      - {eval_time: 25m, alertname: GattwayBrokerUnreachable, exp_alerts: []}
      - {eval_time: 25m, alertname: GattwayMqttLosingMessages, exp_alerts: []}
  - interval: 1m
    input_series:
      - {series: 'gattway_fleet_joined{instance="pi"}', values: '1x10 0x20'}
      - {series: 'gattway_fleet_joined{instance="well"}', values: '1x22 0x2 1x5'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayOutOfFleet
        exp_alerts:
          - exp_labels: {instance: pi, severity: warning}
            exp_annotations:
              summary: The gateway is not in its fleet. /api/v1/gateways says why.
  - interval: 1m
    input_series:
      - {series: 'gattway_fleet_joined{job="pi",instance="a"}', values: '1x30'}
      - {series: 'gattway_fleet_joined{job="pi",instance="b"}', values: '1x30'}
      - {series: 'gattway_fleet_gateways{job="pi",instance="a",state="unreachable"}', values: '0x10 1x20'}
      - {series: 'gattway_fleet_gateways{job="pi",instance="b",state="unreachable"}', values: '0x10 1x20'}
      # One gateway has been stopped, one has come back, and d has been cut off since before that.
      - {series: 'gattway_fleet_joined{job="well",instance="c"}', values: '1x30'}
      - {series: 'gattway_fleet_gateways{job="well",instance="c",state="stopped"}', values: '1x30'}
      - {series: 'gattway_fleet_gateways{job="well",instance="c",state="unreachable"}', values: '1x2 0x28'}
      - {series: 'gattway_fleet_joined{job="well",instance="d"}', values: '0x30'}
      - {series: 'gattway_fleet_gateways{job="well",instance="d",state="unreachable"}', values: '1x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayFleetMemberUnreachable
        exp_alerts:
          - exp_labels: {job: pi, severity: warning}
            exp_annotations:
              summary: A gateway of the fleet has died or has lost NATS. /api/v1/gateways says which.
  - interval: 1m
    input_series:
      - {series: 'gattway_fleet_gateways{job="pi",instance="a",state="incompatible"}', values: '1x40'}
      - {series: 'gattway_fleet_gateways{job="pi",instance="b",state="incompatible"}', values: '2x40'}
      - {series: 'gattway_fleet_gateways{job="well",instance="c",state="incompatible"}', values: '0x20 1x20'}
    alert_rule_test:
      - eval_time: 35m
        alertname: GattwayFleetMemberIncompatible
        exp_alerts:
          - exp_labels: {job: pi, severity: warning}
            exp_annotations:
              summary: Some gateways cannot read each other's messages. Finish the upgrade.
  - interval: 1m
    input_series:
      - {series: 'gattway_fleet_settings_clashes{instance="pi"}', values: '0x10 1x20'}
      - {series: 'gattway_fleet_settings_clashes{instance="well"}', values: '1x10 0x20'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayFleetSettingsClash
        exp_alerts:
          - exp_labels: {instance: pi, severity: warning}
            exp_annotations:
              summary: The gateway and its fleet have differed on a setting. /api/v1/gateways says what to do.
  - interval: 1m
    input_series:
      - {series: 'gattway_fleet_calls_unanswered_total{instance="pi"}', values: '0x20 1x10'}
      - {series: 'gattway_fleet_calls_unanswered_total{instance="well"}', values: '3x30'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayFleetWriteOutcomeUnknown
        exp_alerts:
          - exp_labels: {instance: pi, severity: warning}
            exp_annotations:
              summary: A write was carried to another gateway, and no answer came. It may have taken effect.
  - interval: 1m
    input_series:
      - {series: 'gattway_fleet_handovers_total{instance="pi"}', values: '0+1x50'}
      # It has passed on many devices at once, as when its adapter is unplugged.
      - {series: 'gattway_fleet_handovers_total{instance="well"}', values: '0x40 50x10'}
    alert_rule_test:
      - eval_time: 45m
        alertname: GattwayFleetDevicesFlapping
        exp_alerts:
          - exp_labels: {instance: pi, severity: warning}
            exp_annotations:
              summary: Devices keep passing between gateways. The gateway's log names them. Check their range.
  - interval: 1m
    input_series:
      - {series: 'gattway_firmware_updates_total{instance="pi",protocol="smp",outcome="failed"}', values: '0x20 1x10'}
      - {series: 'gattway_firmware_updates_total{instance="well",protocol="smp",outcome="cancelled"}', values: '0x20 1x10'}
    alert_rule_test:
      - eval_time: 25m
        alertname: GattwayFirmwareUpdateFailed
        exp_alerts:
          - exp_labels: {instance: pi, protocol: smp, outcome: failed, severity: warning}
            exp_annotations:
              summary: A firmware update has failed. The gateway's log names the device and the cause.
