package io.gattway.mqtt.state;

import io.gattway.codec.field.FieldInfo;
import io.gattway.device.Observed;
import io.gattway.device.Report;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Outbox;
import io.gattway.mqtt.broker.RateLimit;
import io.gattway.mqtt.broker.Tally;
import io.gattway.mqtt.broker.Topics;
import io.gattway.mqtt.state.Availability.Status;
import io.gattway.mqtt.state.DeviceState.Change;
import io.gattway.mqtt.state.DeviceState.News;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** One device that goes to MQTT. It decides which of its reports are worth a message, and when. Use it on the loop. */
public final class PublishedDevice {

    /** What a device takes in memory before it has a field, and what each field takes beside its value. */
    static final int DEVICE_BYTES = 2048;

    private static final int FIELD_BYTES = 500;

    /** So many readings may follow each other faster than the rate allows. */
    private static final int BURST = 10;

    /** What all published devices work with. */
    record Shared(
            Loop loop, StateSettings settings, Topics topics, Outbox outbox, Tally tally, Backlog.Budget budget) {}

    interface Owner {

        /** Its description or its availability has changed. */
        void changed(PublishedDevice device);

        @Nullable
        String aliasOf(DeviceAddress device);
    }

    private final Shared shared;
    private final Owner owner;
    private final DeviceAddress address;
    private final Claim memory;
    private final Fields fields;
    private final DeviceState state;
    private final Availability availability;
    private final DeviceTopics topics;
    private final RateLimit rate;
    private final Alarm nextReading;
    private Description description = new Description(null, null, null, List.of(), List.of());
    private boolean saysThatItSleeps;
    private long valueBytes;
    private @Nullable Long lastSent;
    private long lastDescribed;

    /** {@code memory} holds {@link #DEVICE_BYTES}. {@code stored} is what was known of it before the gateway started. */
    PublishedDevice(
            Shared shared, Owner owner, DeviceAddress address, Claim memory, PublishedStore.@Nullable Standing stored) {
        Loop loop = shared.loop();
        StateSettings settings = shared.settings();
        this.shared = shared;
        this.owner = owner;
        this.address = address;
        this.memory = memory;
        this.fields = new Fields(
                this::claimField,
                () -> shared.tally().count(Tally.Drop.NO_ROOM, 1, "It was a field of " + address + "."));
        this.state = new DeviceState(loop, fields);
        this.topics = new DeviceTopics(
                loop,
                shared.outbox(),
                this::availabilityMessage,
                () -> state.isKnown() && isOnline() ? stateMessage(Map.of()) : null,
                onLoss -> new Backlog(loop, shared.budget(), shared.tally(), settings.pressMaxAge(), onLoss));
        this.availability = new Availability(
                loop,
                settings,
                stored == null ? Status.OFFLINE : Status.UNKNOWN,
                stored == PublishedStore.Standing.SLEEPS,
                this::availabilityChanged);
        this.rate = new RateLimit(loop, settings.minInterval(), BURST);
        this.nextReading = new Alarm(loop);
        topics.sendAvailability();
    }

    public DeviceAddress address() {
        return address;
    }

    public Description description() {
        return description;
    }

    public boolean isOnline() {
        return availability.status() == Status.ONLINE;
    }

    public Optional<Object> valueOf(String field) {
        return state.valueOf(field);
    }

    /** Its states wait until the result is disposed. */
    public Disposable holdStates() {
        return topics.hold();
    }

    /** Sends the latest state again, unless a state is waiting anyway. */
    public void resendState() {
        topics.resendState();
    }

    void reported(Observed device, Report report) {
        Change change = state.apply(report);
        boolean saysSo = report.kind() == Report.Kind.TRIGGERED_BROADCAST && !saysThatItSleeps;
        saysThatItSleeps |= saysSo;
        // Some devices change their name with each packet, so a later one waits for the next look.
        boolean isNamedAtLast = description.name() == null && device.name() != null;
        if (fields.takeChange() || saysSo || isNamedAtLast || isRefreshDue(lastDescribed)) {
            describe(device);
        }
        availability.heard(report.kind() == Report.Kind.PAST_BROADCASTS ? report.age() : Duration.ZERO);
        if (!isOnline()) {
            return;
        }
        if (change.news() == News.NONE) {
            if (!nextReading.isSet() && (lastSent == null || isRefreshDue(lastSent))) {
                sendReading();
            }
        } else {
            send(change);
        }
    }

    /** Its settings, link, table or profiles have changed. */
    void review(Observed device) {
        availability.setLinked(device.state() == LinkState.CONNECTED);
        describe(device);
        fields.lookUpAgain();
    }

    private void describe(Observed device) {
        lastDescribed = shared.loop().ticks();
        Set<String> believed =
                device.pastBroadcasts().map(past -> past.fields().keySet()).orElse(Set.of());
        if (state.keepOnly(believed) && isOnline()) {
            send(new Change(News.READING, Map.of()));
        }
        List<FieldInfo> reported = List.copyOf(fields.all());
        boolean slept = availability.sleeps();
        List<FieldInfo> broadcast = fields.broadcast();
        if (saysThatItSleeps || !broadcast.isEmpty()) {
            availability.setSleeps(saysThatItSleeps || Availability.suggestSleep(broadcast));
        }
        var next = new Description(
                owner.aliasOf(address),
                device.name(),
                device.model(),
                reported,
                device.writableFields().stream().limit(Fields.MAX).toList());
        if (!next.equals(description) || slept != availability.sleeps()) {
            memory.force((long) FIELD_BYTES
                    * (next.writable().size() - description.writable().size()));
            description = next;
            owner.changed(this);
        }
    }

    private boolean isRefreshDue(long since) {
        return shared.loop().since(since).compareTo(shared.settings().refresh()) >= 0;
    }

    private void send(Change change) {
        if (nextReading.isSet()) {
            shared.tally().count(Tally.Drop.SUPERSEDED);
        }
        if (change.news() != News.READING) {
            nextReading.cancel();
            sendNow(change.events(), change.news());
        } else if (!nextReading.isSet()) {
            sendReading();
        }
    }

    private void sendReading() {
        Duration wait = rate.untilNextTurn();
        if (wait.isZero()) {
            rate.takeTurn();
            sendNow(Map.of(), News.READING);
        } else {
            nextReading.set(wait, this::sendReading);
        }
    }

    private void sendNow(Map<String, Object> events, News news) {
        Message message = stateMessage(events);
        // A list of boxed numbers takes several times the bytes of its JSON.
        long weight = 4L * message.payload().length();
        memory.force(weight - valueBytes);
        valueBytes = weight;
        lastSent = shared.loop().ticks();
        topics.send(message, news);
    }

    private Message stateMessage(Map<String, Object> events) {
        return Message.of(shared.topics().state(address), state.toJson(events));
    }

    private @Nullable Message availabilityMessage() {
        return availability.status() == Status.UNKNOWN
                ? null
                : Message.retained(shared.topics().availability(address), isOnline() ? Topics.ONLINE : Topics.OFFLINE);
    }

    private void availabilityChanged() {
        lastSent = null;
        topics.sendAvailability();
        owner.changed(this);
    }

    private boolean claimField() {
        try {
            memory.add(FIELD_BYTES);
            return true;
        } catch (GattException full) {
            return false;
        }
    }

    /** For a broker or a subscriber that has started afresh. */
    void resend() {
        topics.sendAvailability();
        topics.resendState();
    }

    void resendAvailability() {
        topics.sendAvailability();
    }

    PublishedStore.Standing standing() {
        return availability.sleeps() ? PublishedStore.Standing.SLEEPS : PublishedStore.Standing.AWAKE;
    }

    Duration silentFor() {
        return availability.silentFor();
    }

    int waiting() {
        return topics.waiting();
    }

    void end() {
        nextReading.cancel();
        availability.end();
        topics.end();
        memory.release();
    }
}
