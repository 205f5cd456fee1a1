package io.gattway.mqtt.state;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;

import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.FieldInfo.Role;
import io.gattway.codec.field.FieldSource;
import io.gattway.codec.layout.Field;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Collection;
import java.util.regex.Pattern;

/** Whether one device is there: it is while it has a link, and until it has been silent for too long. */
final class Availability {

    /** Numbers that say nothing of how often a device sends. */
    private static final Pattern INCIDENTAL =
            Pattern.compile("battery|voltage|weight|impedance|illuminance|rotation|.*[cC]ount");

    /** A device that is heard for so long with no longer pause is no sleeper, whatever its fields suggest. */
    private static final Duration STEADY_FOR = ofHours(1);

    private static final Duration STEADY_PAUSE = ofMinutes(1);

    private final Loop loop;
    private final StateSettings settings;
    private final Runnable onChange;
    private final Alarm silence;
    private boolean isPresent;
    private boolean isGatewayDeaf;
    private boolean seemsToSleep;
    private boolean isLinked;
    private long lastHeard;
    private long steadySince;

    Availability(Loop loop, StateSettings settings, Runnable onChange) {
        this.loop = loop;
        this.settings = settings;
        this.onChange = onChange;
        this.silence = new Alarm(loop);
        this.lastHeard = loop.ticks();
        this.steadySince = lastHeard;
    }

    /** Whether a device that broadcasts these tells of events or of what is true or false, and measures nothing in between. */
    static boolean suggestSleep(Collection<FieldInfo> fields) {
        return fields.stream().noneMatch(Availability::isMeasuredRegularly)
                && fields.stream().anyMatch(field -> field.role() == Role.EVENT || field.type() == Field.Type.BOOLEAN);
    }

    private static boolean isMeasuredRegularly(FieldInfo field) {
        return field.role() == Role.STATE
                && field.type() == Field.Type.NUMBER
                && !INCIDENTAL.matcher(FieldSource.kindOf(field.name())).matches();
    }

    boolean isOnline() {
        return isPresent && !isGatewayDeaf;
    }

    boolean isGatewayDeaf() {
        return isGatewayDeaf;
    }

    boolean sleeps() {
        return seemsToSleep && lastHeard - steadySince < STEADY_FOR.toNanos();
    }

    Duration silentFor() {
        return isLinked ? Duration.ZERO : loop.since(lastHeard);
    }

    void setSeemsToSleep(boolean now) {
        seemsToSleep = now;
        awaitSilence();
    }

    void heard(Duration ago) {
        boolean slept = sleeps();
        if (ago.compareTo(seemsToSleep ? settings.sleeperOfflineAfter() : settings.offlineAfter()) >= 0) {
            return;
        }
        long now = loop.ticks() - ago.toNanos();
        if (!isPresent || now - lastHeard > STEADY_PAUSE.toNanos()) {
            steadySince = now;
        }
        lastHeard = now;
        if (!isPresent || slept != sleeps()) {
            silence.cancel();
        }
        become(true, false);
    }

    void setLinked(boolean now) {
        if (now || isLinked) {
            heard(Duration.ZERO);
        }
        isLinked = now;
    }

    /** While Bluetooth cannot be used, a door could open unheard. */
    void setGatewayDeaf(boolean now) {
        become(isPresent, now);
    }

    void end() {
        silence.cancel();
    }

    private Duration patience() {
        return sleeps() ? settings.sleeperOfflineAfter() : settings.offlineAfter();
    }

    private void become(boolean present, boolean deaf) {
        boolean wasOnline = isOnline();
        isPresent = present;
        isGatewayDeaf = deaf;
        if (!silence.isSet()) {
            awaitSilence();
        }
        if (wasOnline != isOnline()) {
            onChange.run();
        }
    }

    /** One timer serves many reports: it looks at the last of them when it rings. */
    private void awaitSilence() {
        if (isPresent) {
            silence.set(
                    patience().minus(silentFor()),
                    () -> become(patience().minus(silentFor()).toMillis() > 0, isGatewayDeaf));
        }
    }
}
