package io.gattway.device;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a user has set for one device. A part that is absent has not been set. The later parts stand beside {@link
 * DeviceSettings}, so that a program which replaces those whole leaves these as they are.
 *
 * @param setup runs first on each new link, in place of the profile's
 * @param useProfile whether the setup and watches of the device's profile run
 * @param connection what each new link is asked to be like
 * @param publish whether it goes to MQTT, whatever would be chosen otherwise
 */
public record DeviceConfig(
        DeviceSettings settings,
        @Nullable Routine setup,
        @Nullable Boolean useProfile,
        @Nullable DeviceKey key,
        @Nullable Boolean publish,
        @Nullable LinkRequest connection) {
    public static final DeviceConfig NONE = new DeviceConfig(DeviceSettings.NONE, null, null, null);

    public DeviceConfig(
            DeviceSettings settings, @Nullable Routine setup, @Nullable Boolean useProfile, @Nullable DeviceKey key) {
        this(settings, setup, useProfile, key, null, null);
    }

    public DeviceConfig withSettings(DeviceSettings other) {
        return new DeviceConfig(other, setup, useProfile, key, publish, connection);
    }

    public DeviceConfig withSetup(@Nullable Routine other) {
        return new DeviceConfig(settings, other, useProfile, key, publish, connection);
    }

    public DeviceConfig withUseProfile(@Nullable Boolean other) {
        return new DeviceConfig(settings, setup, other, key, publish, connection);
    }

    public DeviceConfig withKey(@Nullable DeviceKey other) {
        return new DeviceConfig(settings, setup, useProfile, other, publish, connection);
    }

    public DeviceConfig withPublish(@Nullable Boolean other) {
        return new DeviceConfig(settings, setup, useProfile, key, other, connection);
    }

    public DeviceConfig withConnection(@Nullable LinkRequest other) {
        return new DeviceConfig(settings, setup, useProfile, key, publish, other);
    }

    public boolean keepsConnected() {
        return Objects.requireNonNullElse(settings.keepConnected(), false);
    }

    public boolean usesProfile() {
        return Objects.requireNonNullElse(useProfile, false);
    }

    public List<Watch> watches() {
        return Objects.requireNonNullElse(settings.watch(), List.of());
    }

    /** Whether the baseline that is stored under this id guards any of its steps. */
    public boolean needsBaseline(String id) {
        return id.equals(Baseline.PROFILE)
                ? usesProfile()
                : routines().map(Routine::id).anyMatch(id::equals);
    }

    /** The setup, and the steps of each watch that has any. */
    public Stream<Routine> routines() {
        return Stream.concat(
                Stream.ofNullable(setup), watches().stream().flatMap(watch -> Stream.ofNullable(watch.steps())));
    }
}
