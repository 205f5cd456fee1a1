package io.gattway.mqtt;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.ToDoubleFunction;

/** Exports the bridge's metrics. */
final class MqttMeters {

    private final MqttBridge bridge;
    private final MeterRegistry registry;

    MqttMeters(MqttBridge bridge, MeterRegistry registry) {
        this.bridge = bridge;
        this.registry = registry;
        gauge(
                        "connected",
                        "1 while the broker can be used, or is not needed by a standby",
                        status -> status.state() == MqttStatus.State.DISCONNECTED ? 0 : 1)
                .register(registry);
        if (bridge.isInFleet()) {
            gauge(
                            "standby",
                            "1 while another gateway publishes",
                            status -> status.state() == MqttStatus.State.STANDBY ? 1 : 0)
                    .register(registry);
        }
        gauge("devices", "Published devices", MqttStatus::devicesOnline)
                .tag("state", "online")
                .register(registry);
        gauge("devices", "Published devices", status -> status.devices() - status.devicesOnline())
                .tag("state", "offline")
                .register(registry);
        gauge("waiting", "States that wait for the broker", MqttStatus::waiting).register(registry);
        FunctionCounter.builder("gattway.mqtt.connects", bridge, MqttBridge::connects)
                .description("Connections that the broker has accepted")
                .register(registry);
        FunctionCounter.builder(
                        "gattway.mqtt.published", bridge, any -> any.status().published())
                .description("Messages that the broker has confirmed")
                .register(registry);
        bridge.status().dropped().keySet().forEach(this::registerDrops);
        memory("buffer", MqttBridge::bufferedBytes);
        memory("devices", any -> any.deviceMemory().used());
    }

    private Gauge.Builder<MqttBridge> gauge(String name, String description, ToDoubleFunction<MqttStatus> value) {
        return Gauge.builder("gattway.mqtt." + name, bridge, any -> value.applyAsDouble(any.status()))
                .description(description);
    }

    private void registerDrops(String reason) {
        FunctionCounter.builder(
                        "gattway.mqtt.dropped",
                        bridge,
                        any -> any.status().dropped().getOrDefault(reason, 0L))
                .description("Messages that were not sent, and commands that were not run")
                .tag("reason", reason)
                .register(registry);
    }

    private void memory(String pool, ToDoubleFunction<MqttBridge> used) {
        Gauge.builder("gattway.mqtt.memory.used", bridge, used)
                .description("The part of one of MQTT's memory pools that is claimed")
                .baseUnit("bytes")
                .tag("pool", pool)
                .register(registry);
    }
}
