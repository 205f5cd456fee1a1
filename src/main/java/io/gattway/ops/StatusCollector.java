package io.gattway.ops;

import io.gattway.device.AdapterView;
import io.gattway.device.Gateway;
import io.gattway.device.GatewayStatus;
import io.gattway.device.Reading;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Text;
import io.gattway.peripheral.Peripherals;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Reports the gateway's state at each scrape, from one snapshot. An adapter's series go when it does. */
@Component
final class StatusCollector implements MultiCollector {

    private final Gateway gateway;
    private final Peripherals peripherals;

    StatusCollector(Gateway gateway, Peripherals peripherals, PrometheusRegistry registry) {
        this.gateway = gateway;
        this.peripherals = peripherals;
        registry.register(this);
    }

    @Override
    public MetricSnapshots collect() {
        GatewayStatus status = gateway.status();
        List<Reading> readings = gateway.readings();
        Peripherals.Status hosted = peripherals.status();
        return MetricSnapshots.of(
                gauge(
                        "gattway_peripherals",
                        "Hosted peripherals, by whether they are on air",
                        Stream.of(
                                point(hosted.onAir(), Labels.of("state", "on-air")),
                                point(hosted.offAir(), Labels.of("state", "off-air")))),
                gauge("gattway_peripheral_centrals", "Centrals connected to hosted peripherals", hosted.centrals()),
                traffic(hosted),
                gauge(
                        "gattway_channels",
                        "L2CAP channels that are open or wait for a central",
                        gateway.channels().count()),
                byReading("gattway_reading", "The latest decoded value of a selected device", readings, Reading::value),
                byReading(
                        "gattway_reading_last_seen_seconds",
                        "When that value came, since the epoch",
                        readings,
                        reading -> reading.at().toEpochMilli() / 1000.0),
                gauge("gattway_bluetooth_up", "Whether the Bluetooth stack answers", bit(status.stackUp())),
                byAdapter(
                        "gattway_adapter_powered",
                        "Whether the adapter is on",
                        status,
                        adapter -> bit(adapter.powered())),
                byAdapter(
                        "gattway_adapter_scanning",
                        "Whether the adapter scans",
                        status,
                        adapter -> bit(adapter.scanning())),
                byAdapter(
                        "gattway_adapter_faulty",
                        "Whether the adapter refuses to scan",
                        status,
                        adapter -> bit(adapter.fault() != null)),
                byAdapter("gattway_connections", "Open links", status, AdapterView::connections),
                gauge(
                        "gattway_devices",
                        "Known devices, by the state of their link",
                        Arrays.stream(LinkState.values())
                                .map(state -> point(
                                        status.links().getOrDefault(state, 0), Labels.of("state", Text.of(state))))),
                gauge("gattway_held_links_down", "Links that should be up and are not", status.heldLinksDown()),
                gauge("gattway_queue_depth", "Calls that wait, over all devices", status.queued()),
                gauge("gattway_queue_deepest", "Calls that wait for the busiest device", status.deepestQueue()),
                gauge(
                        "gattway_subscriptions",
                        "Subscriptions on devices, however many clients share each",
                        status.subscriptions()),
                gauge(
                        "gattway_subscribers",
                        "Open streams and JSON-RPC subscriptions",
                        status.events().streams()),
                CounterSnapshot.builder()
                        .name("gattway_events_dropped")
                        .help("Events that slow clients have missed")
                        .dataPoint(CounterDataPointSnapshot.builder()
                                .value((double) status.events().dropped())
                                .build())
                        .build());
    }

    private static MetricSnapshot traffic(Peripherals.Status hosted) {
        CounterSnapshot.Builder counter = CounterSnapshot.builder()
                .name("gattway_peripheral_operations")
                .help("Reads, writes and notifications of hosted peripherals");
        hosted.traffic()
                .forEach((key, count) -> counter.dataPoint(CounterDataPointSnapshot.builder()
                        .labels(Labels.of("kind", Text.of(key.kind()), "outcome", Text.of(key.ending())))
                        .value(count.doubleValue())
                        .build()));
        return counter.build();
    }

    private static MetricSnapshot byReading(
            String name, String help, List<Reading> readings, ToDoubleFunction<Reading> value) {
        return gauge(
                name,
                help,
                readings.stream()
                        .map(reading -> point(
                                value.applyAsDouble(reading),
                                Labels.of(
                                        "device",
                                        reading.device().toString(),
                                        "alias",
                                        Objects.requireNonNullElse(reading.alias(), ""),
                                        "source",
                                        reading.source(),
                                        "field",
                                        reading.field()))));
    }

    private static MetricSnapshot byAdapter(
            String name, String help, GatewayStatus status, ToIntFunction<AdapterView> value) {
        return gauge(
                name,
                help,
                status.adapters().stream()
                        .map(adapter -> point(value.applyAsInt(adapter), Labels.of("adapter", adapter.name()))));
    }

    private static MetricSnapshot gauge(String name, String help, int value) {
        return gauge(name, help, Stream.of(point(value, Labels.EMPTY)));
    }

    private static MetricSnapshot gauge(String name, String help, Stream<GaugeDataPointSnapshot> points) {
        GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(help);
        points.forEach(gauge::dataPoint);
        return gauge.build();
    }

    private static GaugeDataPointSnapshot point(double value, Labels labels) {
        return GaugeDataPointSnapshot.builder().value(value).labels(labels).build();
    }

    private static int bit(boolean value) {
        return value ? 1 : 0;
    }
}
