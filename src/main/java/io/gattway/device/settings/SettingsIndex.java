package io.gattway.device.settings;

import io.gattway.device.DeviceSettings;
import io.gattway.device.Storage.Entry;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every device's settings: those declared in the configuration, over those that are stored. A value
 * is immutable and always consistent, so a change is checked whole before it is saved.
 */
public final class SettingsIndex {

    private static final Entry BLANK = new Entry(DeviceSettings.NONE, null);

    /** What a device takes in memory for having settings, for the link that they may call for, and for each watch. */
    private static final int DEVICE_BYTES = 1024;

    private static final int LINK_BYTES = 4096;
    private static final int WATCH_BYTES = 2048;

    private final Map<DeviceAddress, DeviceSettings> declared;
    private final Map<DeviceAddress, Entry> stored;
    private final Map<DeviceAddress, DeviceAddress> identities = new HashMap<>();
    private final Map<String, DeviceAddress> aliases = new HashMap<>();

    SettingsIndex(Map<DeviceAddress, DeviceSettings> declared, Map<DeviceAddress, Entry> stored) {
        this.declared = declared;
        this.stored = stored;
        stored.forEach(
                (device, entry) -> Optional.ofNullable(entry.formerly()).ifPresent(old -> identities.put(old, device)));
        for (DeviceAddress device : devices()) {
            String alias = of(device).alias();
            DeviceAddress other = alias == null ? null : aliases.put(alias.toLowerCase(Locale.ROOT), device);
            if (other != null) {
                throw ErrorCode.SETTINGS_CONFLICT.because(
                        "%s and %s cannot both have the alias '%s'.".formatted(other, device, alias));
            }
        }
    }

    Map<DeviceAddress, Entry> stored() {
        return stored;
    }

    public Set<DeviceAddress> devices() {
        return Stream.concat(declared.keySet().stream().map(this::identityOf), stored.keySet().stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    public DeviceSettings of(DeviceAddress device) {
        return Precedence.over(declaredFor(device), entryOf(device).settings());
    }

    public DeviceAddress identityOf(DeviceAddress address) {
        return identities.getOrDefault(address, address);
    }

    /** The private address that the device had before pairing, if any. */
    public @Nullable DeviceAddress formerAddressOf(DeviceAddress device) {
        return entryOf(device).formerly();
    }

    /** Whether every alias and address means the same device in both. */
    boolean hasSameNamesAs(SettingsIndex other) {
        return aliases.equals(other.aliases) && identities.equals(other.identities);
    }

    /** The memory that the stored settings take once they are acted on. */
    long weight() {
        return stored.values().stream()
                .map(Entry::settings)
                .mapToLong(SettingsIndex::weightOf)
                .sum();
    }

    private static long weightOf(DeviceSettings settings) {
        long watches = settings.watch() == null ? 0 : settings.watch().size();
        boolean usesLink = watches > 0 || settings.keepConnected() != null || settings.adapter() != null;
        return DEVICE_BYTES + (usesLink ? LINK_BYTES : 0) + watches * WATCH_BYTES;
    }

    public Optional<DeviceAddress> withAlias(String alias) {
        return Optional.ofNullable(aliases.get(alias.toLowerCase(Locale.ROOT)));
    }

    public SettingsIndex changed(DeviceAddress device, UnaryOperator<DeviceSettings> change) {
        Precedence.contradiction(declaredFor(device), of(device), change.apply(of(device)))
                .ifPresent(part -> {
                    throw ErrorCode.SETTINGS_CONFLICT.because(
                            "%s of %s is declared in gattway.devices. Change it there.".formatted(part, device));
                });
        Entry entry = entryOf(device);
        DeviceSettings next = change.apply(entry.settings());
        // The other device is not named, as the caller's token may not cover it.
        if (next.alias() != null
                && withAlias(next.alias())
                        .filter(holder -> !holder.equals(device))
                        .isPresent()) {
            throw ErrorCode.SETTINGS_CONFLICT.because(
                    "Another device has the alias '%1$s'. GET /api/v1/devices/%1$s shows it.".formatted(next.alias()));
        }
        return with(device, new Entry(next, entry.formerly()), device);
    }

    public SettingsIndex without(DeviceAddress device) {
        return with(device, BLANK, device);
    }

    /** What was set under the private address wins, as it is the more recent. */
    SettingsIndex moved(DeviceAddress from, DeviceAddress identity) {
        return with(
                identity,
                new Entry(
                        Precedence.over(
                                entryOf(from).settings(), entryOf(identity).settings()),
                        from),
                from);
    }

    private SettingsIndex with(DeviceAddress device, Entry entry, DeviceAddress replaced) {
        Map<DeviceAddress, Entry> next = new TreeMap<>(stored);
        next.remove(replaced);
        if (!entry.equals(BLANK)) {
            next.put(device, entry);
        }
        return new SettingsIndex(declared, next);
    }

    private Entry entryOf(DeviceAddress device) {
        return stored.getOrDefault(device, BLANK);
    }

    private DeviceSettings declaredFor(DeviceAddress device) {
        DeviceAddress formerly = entryOf(device).formerly();
        DeviceSettings own = declared.getOrDefault(device, DeviceSettings.NONE);
        return formerly == null ? own : Precedence.over(own, declared.getOrDefault(formerly, DeviceSettings.NONE));
    }
}
