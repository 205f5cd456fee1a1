package io.gattway.device.settings;

import static java.time.Duration.ofMinutes;

import io.gattway.codec.Codec;
import io.gattway.codec.Routines;
import io.gattway.codec.Subject;
import io.gattway.device.ProfileRoutines;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;

/**
 * Finds the routines of the profile that matches one device. A match stays until the table or the profiles give
 * another, since a device may send frames in turn of which only some match.
 */
public final class ProfileFollower implements Disposable {
    /** Reads each profile's routines once, for all devices. */
    public static final class Library {
        private final Codec codec;
        private final Map<Routines, ProfileRoutines> parsed = new HashMap<>();

        public Library(Codec codec) {
            this.codec = codec;
        }

        public void profilesChanged() {
            parsed.clear();
        }

        private ProfileRoutines of(Routines source) {
            return parsed.computeIfAbsent(source, given -> {
                try {
                    return ProfileRoutines.parse(given);
                } catch (GattException e) {
                    log.error("A profile's setup and watches cannot be used: {}", e.detail());
                    return ProfileRoutines.NONE;
                }
            });
        }
    }

    private static final Logger log = LoggerFactory.getLogger(ProfileFollower.class);

    /** Time enough for a device that is in range to send each kind of frame. */
    private static final Duration LISTEN_FOR = ofMinutes(1);

    private final Library library;
    private final Supplier<Subject> device;
    private final Leases scanUsers;
    private final Runnable onChange;
    private final Alarm patience;
    private ProfileRoutines routines = ProfileRoutines.NONE;
    private Routines source = Routines.NONE;
    private @Nullable Disposable scan;

    /** {@code onChange} runs when {@link #routines} has changed. */
    public ProfileFollower(Loop loop, Library library, Supplier<Subject> device, Leases scanUsers, Runnable onChange) {
        this.library = library;
        this.device = device;
        this.scanUsers = scanUsers;
        this.onChange = onChange;
        this.patience = new Alarm(loop);
    }

    public ProfileRoutines routines() {
        return routines;
    }

    /** Matches afresh, though a match stays while its profile does. With no match it scans, or after a restart nobody might ever hear the device. */
    public void match() {
        Routines found = library.codec.routinesOf(device.get());
        if (found.equals(Routines.NONE) && library.codec.has(source)) {
            found = source;
        }
        if (found.equals(Routines.NONE) && scan == null) {
            scan = scanUsers.take();
        }
        if (found.equals(Routines.NONE) && !source.equals(Routines.NONE)) {
            log.warn(
                    "The setup and watches of {} stop, as no profile with any matches it now",
                    device.get().address());
        }
        take(found);
    }

    public void heard() {
        if (routines.equals(ProfileRoutines.NONE)) {
            take(library.codec.routinesOf(device.get()));
        }
        if (scan != null && !patience.isSet()) {
            patience.set(LISTEN_FOR, () -> {
                log.warn(
                        "{} has useProfile, but no profile with a setup or watches matches it yet",
                        device.get().address());
                dispose();
            });
        }
    }

    public void tableStands() {
        Routines found = library.codec.routinesOf(device.get());
        if (!found.equals(Routines.NONE)) {
            take(found);
        }
    }

    /** Ends the scan. */
    @Override
    public void dispose() {
        patience.cancel();
        if (scan != null) {
            scan.dispose();
            scan = null;
        }
    }

    private void take(Routines given) {
        source = given;
        ProfileRoutines found = library.of(given);
        if (!found.equals(ProfileRoutines.NONE)) {
            dispose();
        }
        if (!found.equals(routines)) {
            routines = found;
            onChange.run();
        }
    }
}
