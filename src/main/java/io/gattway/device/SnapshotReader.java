package io.gattway.device;

import io.gattway.device.queue.ResultWeight;
import io.gattway.device.registry.Device;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.Descriptor;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Property;
import java.util.HashMap;
import java.util.Map;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads every readable value of a device. */
final class SnapshotReader {

    private SnapshotReader() {}

    /** Each read is a call of its own, so that one which costs the link does not end the rest. */
    static Mono<Snapshot> take(Device device, CallOptions options) {
        return device.client().session(options).flatMap(session -> {
            AttributeTable table = session.table();
            Map<Integer, Bytes> values = new HashMap<>();
            Map<Integer, GattException> refusals = new HashMap<>();
            int mtu = session.link().mtu();
            return Flux.fromStream(
                            table.declarations().stream().flatMap(declared -> table.at(declared.handle()).stream()))
                    .filter(attribute -> attribute instanceof Descriptor
                            || (attribute instanceof Characteristic characteristic
                                    && characteristic.has(Property.READ)))
                    .concatMap(attribute -> read(device, attribute, options.withLayout(table.layout()))
                            .doOnNext(value -> {
                                options.memory().add(ResultWeight.ofValue(value.length()));
                                values.put(attribute.handle(), value);
                            })
                            .onErrorResume(
                                    SnapshotReader::isRefusal,
                                    refusal -> Mono.fromRunnable(
                                            () -> refusals.put(attribute.handle(), (GattException) refusal))))
                    .then(Mono.fromSupplier(() -> new Snapshot(device.view(), mtu, table, values, refusals)));
        });
    }

    private static Mono<Bytes> read(Device device, Attribute attribute, CallOptions options) {
        var path = AttributePath.parse(
                attribute.path().substring(device.address().path().length()));
        return device.client().read(new Step.Read(path), options).map(Result.Value::hex);
    }

    private static boolean isRefusal(Throwable failure) {
        return failure instanceof GattException known
                && (known.code() == ErrorCode.ATT_ERROR || known.code() == ErrorCode.PAIRING_REQUIRED);
    }
}
