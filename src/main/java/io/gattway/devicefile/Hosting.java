package io.gattway.devicefile;

import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a device file says about being put on air.
 *
 * @param adapter the name or address of the only adapter to use
 * @param acceptPairing whether any central may pair, with nobody asked
 * @param simulatedOnly the keys that it has and that a real adapter cannot follow
 */
public record Hosting(@Nullable String adapter, boolean acceptPairing, List<String> simulatedOnly) {

    public static final Hosting DEFAULT = new Hosting(null, false, List.of());

    static Hosting parse(YamlNode.Fields file, YamlNode.Fields advertised) {
        return new Hosting(
                file.get("adapter", Function.identity()).orElse(null),
                file.get("acceptPairing", Text::parseBoolean).orElse(false),
                Stream.concat(
                                Stream.of(
                                                "address",
                                                "rssi",
                                                "mtu",
                                                "latency",
                                                "dropLinkAfter",
                                                "sleep",
                                                "pairing",
                                                "firmware",
                                                "link",
                                                "channels")
                                        .filter(file.values()::containsKey),
                                Stream.of("txPower", "interval").filter(advertised.values()::containsKey))
                        .toList());
    }
}
