package io.gattway.mqtt.state;

import io.gattway.device.ObservedDevice;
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
import io.gattway.mqtt.state.Change.News;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import tools.jackson.databind.JsonNode;

/** One device that goes to MQTT. It decides which of its reports are worth a message, and when. Use it on the loop. */
public final class PublishedDevice {

    /** What a device takes in memory before it has a field, and what each field takes beside its value. */
    static final int DEVICE_BYTES = 2048;

    private static final int FIELD_BYTES = 500;

    /** So many readings may follow each other faster than the rate allows. */
    private static final int BURST = 10;

    /** The same for transitions, of which only a faulty device has so many. */
    private static final int TRANSITION_BURST = 100;

    /** What all published devices work with. */
    record Shared(
            Loop loop, StateSettings settings, Topics topics, Outbox outbox, Tally tally, Backlog.Budget budget) {}

    interface Owner {

        /** Its description or its availability has changed. */
        void changed(PublishedDevice device);

        /** The report has essentials. {@code send} lets its state go. */
        void heard(PublishedDevice device, Change change, Runnable send);

        /** It has something that it would not tell again soon after a restart. */
        void shouldBeSaved();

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
    private final RateLimit transitions;
    private final Alarm nextReading;
    private Description description = new Description(null, null, null, List.of(), List.of());
    private boolean saysThatItSleeps;
    private long valueBytes;
    private @Nullable Long lastSent;
    private long lastDescribed;

    /** {@code memory} holds {@link #DEVICE_BYTES}. */
    PublishedDevice(Shared shared, Owner owner, DeviceAddress address, Claim memory) {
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
        this.availability = new Availability(loop, settings, this::availabilityChanged);
        this.rate = new RateLimit(loop, settings.minInterval(), BURST);
        this.transitions = new RateLimit(loop, settings.minInterval(), TRANSITION_BURST);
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
        return availability.isOnline();
    }

    public Optional<Object> valueOf(String field) {
        return state.valueOf(field);
    }

    /** Its states wait until the result is disposed. */
    public Disposable holdStates() {
        return topics.hold();
    }

    /** Sends the latest state again. If others are waiting, the last of them stands for it, unless they came out of order. */
    public void resendState(boolean areOutOfOrder) {
        topics.resendState(areOutOfOrder);
    }

    /** Takes from another gateway's state what is newer than this one's. It has come at {@code ticks}. */
    public void adopt(JsonNode theirs, long ticks) {
        state.adopt(theirs, ticks);
    }

    /** Takes up what was known of it when the gateway stopped. */
    void restore(PublishedStore.Remembered stored) {
        state.restore(stored);
        saysThatItSleeps = stored.triggered();
        description = new Description(null, stored.name(), null, List.copyOf(fields.all()), List.of());
        judgeSleep();
        if (stored.at() != null) {
            Duration age = Duration.between(stored.at(), shared.loop().now());
            // A machine with no clock of its own starts in the past.
            availability.heard(age.isNegative() ? Duration.ZERO : age);
        }
    }

    PublishedStore.Remembered toRemember() {
        return state.toRemember(description.name(), saysThatItSleeps);
    }

    void reported(ObservedDevice device, Report report) {
        if (report.kind() == Report.Kind.PAST_BROADCASTS && !report.age().isZero() && state.isNewerThan(report.age())) {
            // Another gateway has heard it since.
            return;
        }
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
        if (!change.essentials().isEmpty() && !change.news().isAtLeast(News.TRANSITION)) {
            owner.heard(this, change, () -> {});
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
    void review(ObservedDevice device) {
        availability.setLinked(device.state() == LinkState.CONNECTED);
        describe(device);
        fields.lookUpAgain();
    }

    private void describe(ObservedDevice device) {
        lastDescribed = shared.loop().ticks();
        if (state.keepOnly(device.believedFields()) && isOnline()) {
            send(Change.READING);
        }
        judgeSleep();
        var next = new Description(
                owner.aliasOf(address),
                device.name() == null ? description.name() : device.name(),
                device.model(),
                List.copyOf(fields.all()),
                device.writableFields().stream().limit(Fields.MAX).toList());
        if (!next.equals(description)) {
            memory.force((long) FIELD_BYTES
                    * (next.writable().size() - description.writable().size()));
            description = next;
            owner.changed(this);
        }
    }

    private void judgeSleep() {
        availability.setSeemsToSleep(saysThatItSleeps || Availability.suggestSleep(fields.broadcast()));
    }

    private boolean isRefreshDue(long since) {
        return shared.loop().since(since).compareTo(shared.settings().refresh()) >= 0;
    }

    private void send(Change change) {
        if (topics.isMuted() && change.news().isAtLeast(News.MEASUREMENT)) {
            shared.tally().count(Tally.Drop.UNCONFIRMED, 1, "It came from " + address + " during a takeover.");
        }
        boolean isFlapping = change.news() == News.TRANSITION && !transitions.tryTurn();
        if (nextReading.isSet()) {
            shared.tally()
                    .count(isFlapping ? Tally.Drop.FLAPPING : Tally.Drop.SUPERSEDED, 1, "It was " + address + ".");
        }
        if (change.news() != News.READING && !isFlapping) {
            nextReading.cancel();
            Message message = nextState(change.events());
            owner.heard(this, change, () -> topics.send(message, change.news()));
            owner.shouldBeSaved();
        } else if (!nextReading.isSet()) {
            sendReading();
        }
    }

    private void sendReading() {
        if (rate.tryTurn()) {
            sendReadingNow();
        } else {
            nextReading.set(rate.untilNextTurn(), this::sendReading);
        }
    }

    private void sendReadingNow() {
        topics.send(nextState(Map.of()), News.READING);
        if (availability.sleeps()) {
            owner.shouldBeSaved();
        }
    }

    private Message nextState(Map<String, Object> events) {
        Message message = stateMessage(events);
        // A list of boxed numbers takes several times the bytes of its JSON.
        long weight = 4L * message.payload().length();
        memory.force(weight - valueBytes);
        valueBytes = weight;
        lastSent = shared.loop().ticks();
        return message;
    }

    private Message stateMessage(Map<String, Object> events) {
        return Message.of(shared.topics().state(address), state.toJson(events));
    }

    private Message availabilityMessage() {
        return Message.retained(shared.topics().availability(address), isOnline() ? Topics.ONLINE : Topics.OFFLINE);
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

    /** While it is muted, it keeps its state and sends nothing. */
    void setMuted(boolean isMuted) {
        if (topics.isMuted() && !isMuted) {
            // The time that another gateway has sent differs from this one's, and would pass for a new measurement.
            state.forgetTimeOfMeasurement();
        }
        if (topics.isMuted() != isMuted) {
            topics.setMuted(isMuted);
        }
    }

    boolean hasNewsWithin(Duration time) {
        return state.isNewerThan(time);
    }

    boolean isGatewayDeaf() {
        return availability.isGatewayDeaf();
    }

    void resendAvailability() {
        topics.sendAvailability();
    }

    void setGatewayDeaf(boolean isDeaf) {
        availability.setGatewayDeaf(isDeaf);
    }

    /** The gateway is stopping. */
    void flush() {
        if (nextReading.isSet()) {
            nextReading.cancel();
            sendReadingNow();
        }
        topics.flush();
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
