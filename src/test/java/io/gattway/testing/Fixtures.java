package io.gattway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.device.GatewaySettings;
import io.gattway.device.Routine;
import io.gattway.devicefile.DeviceFile;
import io.gattway.gatt.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/** Device files and settings for tests. */
public final class Fixtures {

    private Fixtures() {}

    public static String resource(String name) {
        try (InputStream file = Fixtures.class.getResourceAsStream("/" + name)) {
            return new String(file.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static DeviceFile device(String yaml) {
        return DeviceFile.parse("test.yaml", yaml.getBytes(UTF_8));
    }

    /** Steps with single quotes for double ones, and a bare UUID for a characteristic's path. */
    public static Routine steps(String... steps) {
        return Routine.parse(Arrays.toString(steps)
                .replaceAll("'path':'(\\w+)'", "'path':'characteristics/$1'")
                .replace('\'', '"'));
    }

    public static Bytes hex(String hex) {
        return Bytes.parseHex(hex);
    }

    /** The defaults, with overrides such as {@code queue.capacity=4}. */
    public static GatewaySettings settings(String... overrides) {
        return settings("gattway", GatewaySettings.class, overrides);
    }

    /** The same for the part under one key. */
    public static <T> T settings(String key, Class<T> type, String... overrides) {
        Map<String, String> values = new HashMap<>();
        for (String override : overrides) {
            values.put(
                    "gattway." + override.substring(0, override.indexOf('=')),
                    override.substring(override.indexOf('=') + 1));
        }
        return new Binder(new MapConfigurationPropertySource(values)).bindOrCreate(key, type);
    }
}
