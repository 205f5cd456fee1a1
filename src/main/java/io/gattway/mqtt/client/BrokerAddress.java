package io.gattway.mqtt.client;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where the broker is. An IPv6 host keeps its brackets. */
public record BrokerAddress(String host, int port, boolean isTls) {

    /** Not {@link java.net.URI}, which refuses the underscores that containers' names have. */
    private static final Pattern URL =
            Pattern.compile("(?i)(mqtts?|tcp|ssl)://([\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(\\d{1,9}))?/?");

    private static final int PLAIN_PORT = 1883;
    private static final int TLS_PORT = 8883;

    /** No failure quotes the URL, as it may hold a password. */
    public static BrokerAddress parse(String url) {
        if (url.contains("@")) {
            throw GattException.invalid(
                    "It must hold no user or password. Give those as gattway.mqtt.username and password.");
        }
        Matcher parts = URL.matcher(url.strip());
        if (!parts.matches()) {
            throw GattException.invalid("It must be like mqtt://broker:1883, or mqtts://broker:8883 for TLS.");
        }
        boolean isTls = parts.group(1).toLowerCase(Locale.ROOT).matches("mqtts|ssl");
        int usual = isTls ? TLS_PORT : PLAIN_PORT;
        return new BrokerAddress(
                parts.group(2), parts.group(3) == null ? usual : Text.parseInt(parts.group(3), 1, 65_535), isTls);
    }

    String bareHost() {
        return host.replaceAll("[\\[\\]]", "");
    }

    @Override
    public String toString() {
        return (isTls ? "mqtts://" : "mqtt://") + host + ":" + port;
    }
}
