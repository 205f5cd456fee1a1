package io.gattway.device;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.LinkState;
import io.gattway.json.Arguments;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Which devices to list, or to hear. A device must meet every part that is given.
 *
 * @param name part of the name or alias, in any letter case
 * @param service a UUID among the advertised services or service data
 * @param manufacturer a company id as {@link Advertisement} prints it
 */
public record DeviceFilter(
        @Nullable String name,
        @Nullable BleUuid service,
        @Nullable String manufacturer,
        @Nullable Integer minRssi,
        @Nullable LinkState state,
        @Nullable Boolean paired) {

    public static final DeviceFilter ANY = new DeviceFilter(null, null, null, null, null, null);

    /** From arguments that are named as its parts are. */
    public static DeviceFilter parse(Arguments arguments) {
        return new DeviceFilter(
                arguments.text("name", Function.identity()).orElse(null),
                arguments.text("service", BleUuid::parse).orElse(null),
                arguments.text("manufacturer", Advertisement::parseCompanyId).orElse(null),
                arguments
                        .number("minRssi", Advertisement.MIN_DBM, Advertisement.MAX_DBM)
                        .orElse(null),
                arguments.constant("state", LinkState.class).orElse(null),
                arguments.flag("paired").orElse(null));
    }

    public boolean matches(DeviceView device) {
        Advertisement heard = Objects.requireNonNullElse(device.advertisement(), Advertisement.EMPTY);
        return matches(device.name(), device.alias(), device.state(), device.paired(), heard);
    }

    /** For each report of a stream, where a whole view would cost too much. */
    boolean matches(
            @Nullable String ownName, @Nullable String alias, LinkState link, boolean isPaired, Advertisement heard) {
        return (name == null || holdsName(ownName, name) || holdsName(alias, name))
                && (service == null || heard.mentions(service))
                && (manufacturer == null || heard.manufacturerData().containsKey(manufacturer))
                && (minRssi == null || (heard.rssi() != null && heard.rssi() >= minRssi))
                && (state == null || state == link)
                && (paired == null || paired == isPaired);
    }

    private static boolean holdsName(@Nullable String text, String part) {
        return text != null && text.toLowerCase(Locale.ROOT).contains(part.toLowerCase(Locale.ROOT));
    }
}
