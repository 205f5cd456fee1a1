package io.gattway.device.settings;

import io.gattway.device.Baseline;
import io.gattway.device.DeviceConfig;
import io.gattway.device.DeviceKey;
import io.gattway.device.ProfileRoutines;
import io.gattway.device.Routine;
import io.gattway.device.Storage.Entry;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import java.util.Collections;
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

    /** What a device takes in memory for having settings, for the link that they may call for, and for each watch. */
    private static final int DEVICE_BYTES = 1024;

    private static final int LINK_BYTES = 4096;
    private static final int WATCH_BYTES = 2048;
    private static final int NAME_BYTES = 128;

    private final Map<DeviceAddress, DeviceConfig> declared;
    private final Map<DeviceAddress, Entry> stored;
    private final Map<DeviceAddress, DeviceAddress> identities = new HashMap<>();
    private final Map<String, DeviceAddress> aliases = new HashMap<>();

    SettingsIndex(Map<DeviceAddress, DeviceConfig> declared, Map<DeviceAddress, Entry> stored) {
        this.declared = declared;
        this.stored = stored;
        stored.forEach(
                (device, entry) -> Optional.ofNullable(entry.formerly()).ifPresent(old -> identities.put(old, device)));
        for (DeviceAddress device : devices()) {
            String alias = of(device).settings().alias();
            DeviceAddress other = alias == null ? null : aliases.put(alias.toLowerCase(Locale.ROOT), device);
            if (other != null) {
                throw ErrorCode.SETTINGS_CONFLICT.because(
                        "%s and %s cannot both have the alias '%s'.".formatted(other, device, alias));
            }
        }
    }

    public Map<DeviceAddress, Entry> stored() {
        return Collections.unmodifiableMap(stored);
    }

    public Set<DeviceAddress> devices() {
        return Stream.concat(declared.keySet().stream(), stored.keySet().stream())
                .map(this::identityOf)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    public DeviceConfig of(DeviceAddress device) {
        return Precedence.over(declaredFor(device), entryOf(device).config());
    }

    public Map<DeviceAddress, DeviceKey> keys() {
        Map<DeviceAddress, DeviceKey> keys = new HashMap<>();
        devices().forEach(device -> Optional.ofNullable(of(device).key()).ifPresent(key -> keys.put(device, key)));
        return keys;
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
        return stored.values().stream().mapToLong(SettingsIndex::weightOf).sum();
    }

    private static long weightOf(Entry entry) {
        DeviceConfig config = entry.config();
        // A profile's steps are shared by all its devices.
        long watches = config.watches().size() + (config.usesProfile() ? ProfileRoutines.MAX_WATCHES : 0L);
        boolean usesLink = watches > 0
                || config.setup() != null
                || config.settings().keepConnected() != null
                || config.settings().adapter() != null;
        long baselines = entry.baselines().values().stream()
                .mapToLong(baseline -> (2L + baseline.twins().size()) * NAME_BYTES)
                .sum();
        return DEVICE_BYTES
                + (usesLink ? LINK_BYTES : 0)
                + watches * WATCH_BYTES
                + config.routines().mapToLong(Routine::weight).sum()
                + baselines;
    }

    Optional<Baseline> baselineOf(DeviceAddress device, String id) {
        return Optional.ofNullable(entryOf(device).baselines().get(id));
    }

    /** One that is there already stays. */
    SettingsIndex withBaseline(DeviceAddress address, String id, Baseline baseline) {
        DeviceAddress device = identityOf(address);
        Entry entry = entryOf(device);
        Map<String, Baseline> baselines = new HashMap<>(entry.baselines());
        baselines.putIfAbsent(id, baseline);
        return with(device, new Entry(entry.config(), entry.formerly(), baselines), device);
    }

    public Optional<DeviceAddress> withAlias(String alias) {
        return Optional.ofNullable(aliases.get(alias.toLowerCase(Locale.ROOT)));
    }

    /** The address under which each declared alias stands, by the alias in lower case. */
    public Map<String, DeviceAddress> declaredAliases() {
        Map<String, DeviceAddress> holders = new HashMap<>();
        declared.forEach((device, config) -> Optional.ofNullable(
                        config.settings().alias())
                .ifPresent(alias -> holders.put(alias.toLowerCase(Locale.ROOT), device)));
        return holders;
    }

    /** The same declarations over other stored settings. */
    SettingsIndex withStored(Map<DeviceAddress, Entry> entries) {
        Map<DeviceAddress, Entry> next = new TreeMap<>(entries);
        next.replaceAll(
                (device, entry) -> entry.equals(stored.get(device)) ? entry : withoutStaleBaselines(device, entry));
        next.values().removeIf(Entry.BLANK::equals);
        return new SettingsIndex(declared, next);
    }

    SettingsIndex changed(DeviceAddress device, UnaryOperator<DeviceConfig> change) {
        Precedence.contradiction(declaredFor(device), of(device), change.apply(of(device)))
                .ifPresent(part -> {
                    throw ErrorCode.SETTINGS_CONFLICT.because(
                            "%s of %s is declared in gattway.devices. Change it there.".formatted(part, device));
                });
        Entry entry = entryOf(device);
        DeviceConfig next = change.apply(entry.config());
        // The other device is not named, as the caller's token may not cover it.
        if (next.settings().alias() != null
                && withAlias(next.settings().alias())
                        .filter(holder -> !holder.equals(device))
                        .isPresent()) {
            throw ErrorCode.SETTINGS_CONFLICT.because(
                    "Another device has the alias '%1$s'. GET /api/v1/devices/%1$s shows it."
                            .formatted(next.settings().alias()));
        }
        return with(device, new Entry(next, entry.formerly(), entry.baselines()), device);
    }

    SettingsIndex without(DeviceAddress device) {
        return with(device, Entry.BLANK, device);
    }

    /** What was set under the private address wins, as it is the more recent. */
    SettingsIndex moved(DeviceAddress from, DeviceAddress identity) {
        Map<String, Baseline> baselines = new HashMap<>(entryOf(identity).baselines());
        baselines.putAll(entryOf(from).baselines());
        return with(
                identity,
                new Entry(
                        Precedence.over(
                                entryOf(from).config(), entryOf(identity).config()),
                        from,
                        baselines),
                from);
    }

    private SettingsIndex with(DeviceAddress device, Entry entry, DeviceAddress replaced) {
        Map<DeviceAddress, Entry> next = new TreeMap<>(stored);
        next.remove(replaced);
        Entry kept = withoutStaleBaselines(device, entry);
        if (!kept.equals(Entry.BLANK)) {
            next.put(device, kept);
        }
        return new SettingsIndex(declared, next);
    }

    /**
     * A baseline goes with its routine, so setting that again approves the table as it is then. A stored routine that a
     * declaration hides keeps its baseline, as other gateways may run it.
     */
    private Entry withoutStaleBaselines(DeviceAddress device, Entry entry) {
        DeviceConfig config = Precedence.over(declaredFor(device, entry.formerly()), entry.config());
        Map<String, Baseline> baselines = new HashMap<>(entry.baselines());
        baselines
                .keySet()
                .removeIf(id -> !config.needsBaseline(id) && !entry.config().needsBaseline(id));
        return new Entry(entry.config(), entry.formerly(), Map.copyOf(baselines));
    }

    Entry entryOf(DeviceAddress device) {
        return stored.getOrDefault(device, Entry.BLANK);
    }

    private DeviceConfig declaredFor(DeviceAddress device) {
        return declaredFor(device, entryOf(device).formerly());
    }

    private DeviceConfig declaredFor(DeviceAddress device, @Nullable DeviceAddress formerly) {
        DeviceConfig own = declared.getOrDefault(device, DeviceConfig.NONE);
        return formerly == null ? own : Precedence.over(own, declared.getOrDefault(formerly, DeviceConfig.NONE));
    }
}
