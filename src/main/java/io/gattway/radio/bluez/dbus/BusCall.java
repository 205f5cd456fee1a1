package io.gattway.radio.bluez.dbus;

import static java.time.Duration.ofSeconds;

import java.time.Duration;
import java.util.List;

/** A method to call, with its arguments as dbus-java takes them. */
public record BusCall(
        String path, String type, String member, String signature, List<Object> arguments, Duration timeout) {

    private static final Duration DEFAULT_TIMEOUT = ofSeconds(10);

    public static BusCall of(String path, String type, String member) {
        return new BusCall(path, type, member, "", List.of(), DEFAULT_TIMEOUT);
    }

    public static BusCall get(String path, String type, String property) {
        return of(path, BusNames.PROPERTIES, "Get").with("ss", type, property);
    }

    public BusCall with(String types, Object... values) {
        return new BusCall(path, type, member, types, List.of(values), timeout);
    }

    public BusCall within(Duration limit) {
        return new BusCall(path, type, member, signature, arguments, limit);
    }
}
