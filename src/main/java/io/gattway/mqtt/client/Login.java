package io.gattway.mqtt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.Supplier;

/** A user of the broker. The password is asked for at each connect, so that a new one in its file is used. */
public record Login(String user, Supplier<String> password) {

    byte[] passwordBytes() {
        return password.get().getBytes(UTF_8);
    }
}
