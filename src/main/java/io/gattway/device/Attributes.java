package io.gattway.device;

import io.gattway.codec.Codec;
import io.gattway.device.link.Session;
import io.gattway.device.registry.Device;
import io.gattway.device.registry.DeviceRegistry;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.util.List;
import reactor.core.publisher.Mono;

/** Reads and writes attributes. Each call finds the device, connects and waits its turn by itself. */
public final class Attributes {

    private final Loop loop;
    private final Codec codec;
    private final DeviceRegistry registry;

    Attributes(Loop loop, Codec codec, DeviceRegistry registry) {
        this.loop = loop;
        this.codec = codec;
        this.registry = registry;
    }

    public Mono<AttributeTable> table(String device, CallOptions options) {
        return loop.enter(() -> registry.named(device).client().session(options).map(Session::table));
    }

    /** The whole table, with names. */
    public Mono<AttributeView.Table> describe(String name, CallOptions options) {
        return loop.enter(() -> {
            Device device = registry.named(name);
            return device.client()
                    .session(options)
                    .map(Session::table)
                    .map(table -> new AttributeView.Table(
                            table.layout(),
                            table.services().stream()
                                    .map(service -> AttributeView.of(service, device.subject(), codec))
                                    .toList()));
        });
    }

    public Mono<AttributeView> describe(String name, AttributePath path, CallOptions options) {
        return loop.enter(() -> {
            Device device = registry.named(name);
            return device.client()
                    .session(options)
                    .map(session -> AttributeView.of(session.table().resolve(path), device.subject(), codec));
        });
    }

    /** Reads every readable value. The timeout bounds it all. */
    public Mono<Snapshot> snapshot(String name, CallOptions options) {
        return loop.enter(() -> loop.within(
                options.timeout(),
                SnapshotReader.take(registry.named(name), options),
                () -> ErrorCode.TIMEOUT.because(
                        "The device could not be read whole within %s. Allow more with timeout=."
                                .formatted(Text.of(options.timeout())))));
    }

    public Mono<Result.Value> read(String name, Step.Read read, CallOptions options) {
        return loop.enter(() -> registry.named(name).client().read(read, options));
    }

    /** Gives {@link Result.Written}, or {@link Result.Superseded} for a {@code latest} write. */
    public Mono<Result> write(String device, Step.Write write, CallOptions options) {
        return loop.enter(() -> registry.named(device).client().submit(write, options));
    }

    public Mono<Result.Value> exchange(String device, Step.Exchange exchange, CallOptions options) {
        return loop.enter(() -> registry.named(device).client().submit(exchange, options))
                .cast(Result.Value.class);
    }

    /** Gives {@link Result.Written}, or {@link Result.Value} if the profile says that the device replies. */
    public Mono<Result> send(String device, Step.Named step, CallOptions options) {
        return loop.enter(() -> registry.named(device).client().submit(step, options));
    }

    /** Stops at the first failure, which says at which step it came and gives the results before it. */
    public Mono<Result.Batch> batch(String device, List<Step> steps, CallOptions options) {
        if (steps.isEmpty()) {
            return Mono.error(GattException.invalid("A batch needs at least one step."));
        }
        return loop.enter(() -> registry.named(device).client().submit(steps, options))
                .cast(Result.Batch.class);
    }
}
