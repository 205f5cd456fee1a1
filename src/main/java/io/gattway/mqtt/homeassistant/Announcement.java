package io.gattway.mqtt.homeassistant;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Alarm;
import io.gattway.loop.Backoff;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Outbox;
import io.gattway.mqtt.broker.Topics;
import io.gattway.mqtt.state.Change;
import io.gattway.mqtt.state.PublishedDevice;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/**
 * One device's config at the broker. The gateway that sent it speaks for the device, and another takes over only when that
 * one has lost it or has missed news of it. Use it on the loop.
 */
final class Announcement implements Outbox.Source {

    /** Entity ids come from the first name, and a name often comes in a scan response, just after the first packet. */
    private static final Duration GATHERING = ofMillis(500);

    /** Home Assistant misses a state or a config that comes while it is still setting up the last config. */
    private static final Duration SETTLING = ofSeconds(2);

    /** For a config that the broker has refused. Its rules or limits may be changed. */
    private static final Backoff RETRIES = new Backoff(ofMinutes(2), ofHours(2));

    /** What it takes in memory beside the config. */
    private static final int OWN_BYTES = 600;

    /** What all announcements work with. {@code speaksForAll} is false while another gateway has this one's id. */
    record Shared(Loop loop, Outbox outbox, Configs configs, OtherGateways others, BooleanSupplier speaksForAll) {}

    private final Shared shared;
    private final String topic;
    private final Claim memory;
    private final Alarm pause;
    private final Alarm retry;
    private final MissedNews missed;

    /** The last that was sent or received, or nothing. */
    private Bytes known = Bytes.EMPTY;

    /** The topics that it names, if they are another gateway's and not also this one's. */
    private @Nullable Topics speaker;

    private int refusals;
    private boolean isAtBroker;
    private @Nullable PublishedDevice device;
    private @Nullable Disposable statesHeld;
    private boolean hasOwnNews;
    private boolean mustRepeat;
    private boolean isDue;
    private boolean isSending;
    private boolean hasReceivedSinceSending;

    Announcement(Shared shared, String topic, Claim memory) {
        this.shared = shared;
        this.topic = topic;
        this.memory = memory;
        this.pause = new Alarm(shared.loop());
        this.retry = new Alarm(shared.loop());
        this.missed = new MissedNews(shared.loop(), this::check);
    }

    /** The device is new, or it has changed. */
    void changed(PublishedDevice published) {
        device = published;
        hasOwnNews = true;
        reconsider();
    }

    void removed() {
        device = null;
        pause.cancel();
        retry.cancel();
        missed.clear();
        releaseStates();
    }

    void received(Bytes payload) {
        boolean isNews = !isAtBroker || !payload.equals(known);
        remember(payload);
        isAtBroker = !payload.isEmpty();
        hasReceivedSinceSending = true;
        if (speaker != null) {
            missed.configSeen();
        }
        if (isNews) {
            reconsider();
        }
    }

    /** {@code send} waits until it is known whether Home Assistant gets the news from the other gateway. */
    void heard(Change change, Runnable send) {
        if (speaker != null && shared.others().isHeard(speaker)) {
            missed.heard(change, send);
        } else {
            send.run();
        }
    }

    /** Nothing waits for the other gateway any longer. */
    void stopComparing() {
        missed.clear();
    }

    void stateSeen(Topics from, Bytes state) {
        if (device != null && from.equals(speaker)) {
            missed.stateSeen(state);
            countMemory();
        }
    }

    /** A new connection may be to a broker that has lost all. */
    void doubt() {
        isAtBroker = false;
    }

    /** Home Assistant gets the config again, and then the states. */
    void repeat() {
        mustRepeat = true;
        if (device != null) {
            holdStates(device);
        }
        check();
    }

    /** Sends the config if need be. The work waits for its turn in the outbox, so this can be asked of all at once. */
    void check() {
        isDue = true;
        offer();
    }

    boolean isPublished() {
        return device != null;
    }

    boolean isAnothers() {
        return isAtBroker && isAnothers(Config.parse(known));
    }

    void end() {
        removed();
        shared.outbox().withdraw(this);
        memory.release();
    }

    /** It holds the device's states back if Home Assistant is about to get new entities for them. */
    private void reconsider() {
        if (device == null) {
            return;
        }
        if (statesHeld == null
                && wanted(device).filter(next -> !next.equals(known)).isPresent()) {
            holdStates(device);
            if (!pause.isSet() && !isSending) {
                pause.set(GATHERING, this::offer);
            }
        }
        check();
    }

    @Override
    public Outbox.@Nullable Outgoing next() {
        if (device == null || isSending || pause.isSet()) {
            return null;
        }
        Optional<Bytes> next = isDue ? wanted(device) : Optional.empty();
        isDue = false;
        hasOwnNews = false;
        mustRepeat = false;
        if (next.isEmpty()) {
            if (missed.isFound()) {
                missed.clear();
            }
            releaseStates();
            return null;
        }
        if (known.isEmpty() || isAnothers(Config.parse(known))) {
            // The entities are new, or move to this gateway's topic, and would be unknown until the next reading.
            holdStates(device);
            takeOverState(device);
        }
        isSending = true;
        hasReceivedSinceSending = false;
        return new Outbox.Outgoing(Message.retained(topic, next.get()), fate -> sent(next.get(), fate));
    }

    /** Unless this gateway has news, the other one's last state may be newer than its own. */
    private void takeOverState(PublishedDevice published) {
        boolean hasNews = missed.isFound();
        if (!hasNews) {
            missed.latestState().ifPresent(theirs -> published.adopt(theirs.json(), theirs.ticks()));
        }
        missed.clear();
        published.resendState(hasNews);
    }

    private void sent(Bytes payload, Outbox.Fate fate) {
        isSending = false;
        if (fate == Outbox.Fate.DELIVERED && device != null) {
            // What has come meanwhile is our echo, or another gateway's which the broker may have taken after ours.
            if (!hasReceivedSinceSending) {
                remember(payload);
                isAtBroker = true;
            }
            // It may have removed an entity, which the next must leave out.
            pause.set(SETTLING, () -> {
                releaseStates();
                reconsider();
            });
        } else {
            releaseStates();
        }
        if (fate == Outbox.Fate.DELIVERED) {
            refusals = 0;
        } else if (fate == Outbox.Fate.REFUSED && device != null) {
            retry.set(RETRIES.after(++refusals, shared.loop().random()), this::reconsider);
        }
    }

    /** Empty if the broker has what it should, or another gateway speaks for the device. */
    private Optional<Bytes> wanted(PublishedDevice published) {
        DeviceAddress address = published.address();
        if (known.isEmpty()
                && !published.isOnline()
                && published.description().fields().isEmpty()) {
            return Optional.empty();
        }
        if (isAtBroker && !shared.speaksForAll().getAsBoolean()) {
            // Each would take the other's config for a faulty one of its own, and correct it for ever.
            return Optional.empty();
        }
        Config before = Config.parse(known);
        Bytes next = shared.configs().ofDevice(address, published.description(), before);
        if (!isAnothers(before)) {
            return Optional.of(next).filter(any -> !isAtBroker || mustRepeat || !next.equals(known));
        }
        Topics theirs = before.topics().orElseThrow();
        boolean takesOver;
        if (!isAtBroker) {
            takesOver = true;
        } else if (theirs.equals(shared.configs().topics())) {
            // Both speak on the same topics, so there is nothing to take over, and only news is worth telling.
            takesOver = hasOwnNews
                    || !before.uniqueIds().containsAll(Config.parse(next).uniqueIds());
        } else {
            takesOver = shared.others().hasLost(theirs, address) || missed.isFound();
        }
        return Optional.of(next).filter(any -> takesOver && published.isOnline());
    }

    private boolean isAnothers(Config config) {
        return config.topics().isPresent()
                && !config.gateway().equals(shared.configs().gatewayIdentifier());
    }

    private void remember(Bytes payload) {
        known = payload;
        Config config = Config.parse(payload);
        Topics before = speaker;
        speaker = config.topics()
                .filter(theirs ->
                        isAnothers(config) && !theirs.equals(shared.configs().topics()))
                .orElse(null);
        if (!Objects.equals(before, speaker)) {
            missed.clear();
        }
        countMemory();
    }

    private void countMemory() {
        memory.forceTo((long) OWN_BYTES + known.length() + missed.weight());
    }

    private void offer() {
        shared.outbox().offer(this);
    }

    private void holdStates(PublishedDevice published) {
        if (statesHeld == null) {
            statesHeld = published.holdStates();
        }
    }

    private void releaseStates() {
        if (statesHeld != null) {
            statesHeld.dispose();
            statesHeld = null;
        }
    }
}
