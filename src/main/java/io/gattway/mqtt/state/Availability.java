package io.gattway.mqtt.state;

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
    private static final Pattern INCIDENTAL = Pattern.compile("battery|voltage|weight|impedance|.*[cC]ount");

    enum Status {
        ONLINE,
        OFFLINE,
        /** It was published before the gateway started, and has had no time to be heard since. */
        UNKNOWN
    }

    private final Loop loop;
    private final StateSettings settings;
    private final Runnable onChange;
    private final Alarm silence;
    private Status status;
    private boolean sleeps;
    private boolean isLinked;
    private long lastHeard;

    Availability(Loop loop, StateSettings settings, Status status, boolean sleeps, Runnable onChange) {
        this.loop = loop;
        this.settings = settings;
        this.status = status;
        this.sleeps = sleeps;
        this.onChange = onChange;
        this.silence = new Alarm(loop);
        this.lastHeard = loop.ticks();
        awaitSilence();
    }

    /** Whether a device that broadcasts these tells of buttons, contacts or weighings, and measures nothing in between. */
    static boolean suggestSleep(Collection<FieldInfo> fields) {
        return fields.stream().noneMatch(Availability::isMeasuredRegularly)
                && fields.stream().anyMatch(field -> field.role() == Role.EVENT || field.type() == Field.Type.BOOLEAN);
    }

    private static boolean isMeasuredRegularly(FieldInfo field) {
        return field.role() == Role.STATE
                && field.type() == Field.Type.NUMBER
                && !INCIDENTAL.matcher(FieldSource.kindOf(field.name())).matches();
    }

    Status status() {
        return status;
    }

    boolean sleeps() {
        return sleeps;
    }

    Duration silentFor() {
        return isLinked ? Duration.ZERO : loop.since(lastHeard);
    }

    void setSleeps(boolean now) {
        sleeps = now;
        awaitSilence();
    }

    void heard(Duration ago) {
        if (ago.compareTo(patience()) < 0) {
            lastHeard = loop.ticks() - ago.toNanos();
            become(Status.ONLINE);
        }
    }

    void setLinked(boolean now) {
        if (now || isLinked) {
            heard(Duration.ZERO);
        }
        isLinked = now;
    }

    void end() {
        silence.cancel();
    }

    private Duration patience() {
        return sleeps ? settings.sleeperOfflineAfter() : settings.offlineAfter();
    }

    private void become(Status next) {
        if (next != status) {
            status = next;
            awaitSilence();
            onChange.run();
        }
    }

    /** One timer serves many reports: it looks at the last of them when it rings. */
    private void awaitSilence() {
        if (status != Status.OFFLINE) {
            silence.set(patience().minus(silentFor()), () -> {
                if (patience().minus(silentFor()).toMillis() > 0) {
                    awaitSilence();
                } else {
                    become(Status.OFFLINE);
                }
            });
        }
    }
}
