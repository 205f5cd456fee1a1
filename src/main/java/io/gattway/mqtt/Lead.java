package io.gattway.mqtt;

import io.gattway.gatt.Bytes;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.mqtt.broker.BrokerSession;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Outbox;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.TopicFilter;
import io.gattway.mqtt.broker.Topics;
import io.gattway.publishing.Duty;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Which gateway of a fleet takes commands. A publisher that has lost NATS cannot learn there that another has been elected,
 * so each one that is elected leaves its name at the broker. All get that name and the commands in one order, so no two
 * run the same command. Use it on the loop.
 */
final class Lead implements BrokerSession.Listener, Outbox.Source {

    /** Two fleets with one prefix would otherwise outbid each other as fast as they can. */
    private static final Duration BETWEEN_CLAIMS = Duration.ofSeconds(1);

    private final Outbox outbox;
    private final Message claim;
    private final Runnable onChange;
    private final Alarm nextClaim;
    private Duty duty = Duty.STANDBY;
    private @Nullable Bytes named;
    private boolean isClaimDue;

    Lead(Loop loop, BrokerSession session, Outbox outbox, Topics topics, String name, Runnable onChange) {
        this.outbox = outbox;
        this.claim = Message.retained(topics.publisher(), Bytes.ofText(name));
        this.onChange = onChange;
        this.nextClaim = new Alarm(loop);
        session.listen(this);
        session.subscribe(TopicFilter.of(topics.publisher()), this::nameSeen);
    }

    Duty duty() {
        return duty;
    }

    void setDuty(Duty next) {
        duty = next;
        if (next == Duty.STANDBY) {
            named = null;
        }
        claim();
    }

    /** Where the broker has no name, the lease alone decides. */
    boolean isOurs() {
        return named == null ? duty == Duty.PUBLISHER || duty == Duty.PUBLISHER_CUT_OFF : named.equals(claim.payload());
    }

    @Override
    public void ready() {
        claim();
    }

    @Override
    public Outbox.@Nullable Outgoing next() {
        boolean sends = isClaimDue && duty == Duty.PUBLISHER;
        isClaimDue = false;
        // After an interruption the next connection claims again.
        return sends ? new Outbox.Outgoing(claim, fate -> {}) : null;
    }

    private void nameSeen(Received message) {
        if (duty == Duty.STANDBY || message.payload().isEmpty()) {
            return;
        }
        named = message.payload();
        if (!isOurs() && !message.retained() && !nextClaim.isSet()) {
            nextClaim.set(BETWEEN_CLAIMS, this::claim);
        }
        onChange.run();
    }

    private void claim() {
        isClaimDue = true;
        outbox.offer(this);
    }
}
