package io.gattway.radio.bluez.peripheral;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.radio.Broadcast;
import io.gattway.radio.bluez.client.BluezClient;
import io.gattway.radio.bluez.client.BluezErrors;
import io.gattway.radio.bluez.dbus.BusCall;
import io.gattway.radio.bluez.dbus.BusError;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.dbus.BusProperties;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.types.UInt16;
import org.freedesktop.dbus.types.Variant;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** One hosted peripheral's advertisement, as an object that BlueZ reads. */
final class Advertiser {

    private record Registered(String path, Broadcast broadcast) {}

    private final BluezClient bluez;
    private final String adapter;
    private final String root;
    private @Nullable Registered current;
    private long lastNumber;

    Advertiser(BluezClient bluez, String adapter, String root) {
        this.bluez = bluez;
        this.adapter = adapter;
        this.root = root;
    }

    boolean isConnectable() {
        return current != null && current.broadcast().connectable();
    }

    /** BlueZ would take a change of properties too, but would not say whether it worked. */
    Mono<Void> start(Broadcast broadcast) {
        Mono<Void> register = Mono.defer(() -> {
            current = new Registered(root + "/advertisement" + ++lastNumber, broadcast);
            return bluez.call(method("RegisterAdvertisement").with("oa{sv}", new DBusPath(current.path()), Map.of()))
                    .then();
        });
        // After a call that timed out, BlueZ may yet register it.
        return stop().then(register)
                .onErrorResume(
                        BusError.class, error -> stop().then(explain(error)).flatMap(Mono::error));
    }

    Mono<Void> stop() {
        return Mono.defer(() -> {
            Registered old = current;
            current = null;
            return old == null
                    ? Mono.empty()
                    : bluez.call(method("UnregisterAdvertisement").with("o", new DBusPath(old.path())))
                            .onErrorComplete(BusError.class)
                            .then();
        });
    }

    Optional<Map<String, Variant<?>>> propertiesAt(String path) {
        return Optional.ofNullable(current)
                .filter(known -> known.path().equals(path))
                .map(known -> describe(known.broadcast()));
    }

    private static Map<String, Variant<?>> describe(Broadcast broadcast) {
        Advertisement data = broadcast.data();
        Map<String, Variant<?>> properties = new HashMap<>();
        properties.put("Type", new Variant<>(broadcast.connectable() ? "peripheral" : "broadcast"));
        if (broadcast.connectable()) {
            properties.put("Discoverable", new Variant<>(true));
        }
        if (data.name() != null) {
            properties.put("LocalName", new Variant<>(data.name()));
        }
        properties.put(
                "ServiceUUIDs",
                new Variant<>(
                        data.serviceUuids().stream()
                                .distinct()
                                .map(BleUuid::toString)
                                .toList(),
                        "as"));
        properties.put(
                "ManufacturerData",
                new Variant<>(
                        dictionary(data.manufacturerData(), id -> new UInt16(HexFormat.fromHexDigits(id))), "a{qv}"));
        properties.put("ServiceData", new Variant<>(dictionary(data.serviceData(), Function.identity()), "a{sv}"));
        return properties;
    }

    private static <K> Map<K, Variant<?>> dictionary(Map<String, Bytes> data, Function<String, K> key) {
        Map<K, Variant<?>> dictionary = new LinkedHashMap<>();
        data.forEach((id, bytes) -> dictionary.put(key.apply(id), new Variant<>(bytes.toArray())));
        return dictionary;
    }

    private Mono<GattException> explain(BusError error) {
        GattException refusal = BluezErrors.ofAdapter(adapter, error);
        if (!error.text().startsWith("Maximum advertisements")) {
            return Mono.just(refusal);
        }
        // SupportedInstances counts only those that are free.
        return bluez.call(BusCall.of(BusNames.adapterPath(adapter), BusNames.PROPERTIES, "GetAll")
                        .with("s", BusNames.ADVERTISING_MANAGER))
                .map(reply -> BusProperties.of(reply.get(0)))
                .map(manager -> Broadcast.tooMany(
                        adapter,
                        manager.number("ActiveInstances").orElse(0)
                                + manager.number("SupportedInstances").orElse(0)))
                .onErrorReturn(BusError.class, refusal);
    }

    private BusCall method(String member) {
        return BusCall.of(BusNames.adapterPath(adapter), BusNames.ADVERTISING_MANAGER, member);
    }
}
