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
 * run the same command, whoever leaves a name. So with no NATS to elect one, a gateway may also leave its name when the named
 * one has gone. Use it on the loop.
 */
final class Lead implements BrokerSession.Listener, Outbox.Source {

    /** Two fleets with one prefix would otherwise outbid each other as fast as they can. */
    private static final Duration BETWEEN_CLAIMS = Duration.ofSeconds(1);

    /** An {@code offline} does not say whose it is, so the named gateway has this long to repeat its name. */
    private static final Duration ROLL_CALL = Duration.ofSeconds(5);

    private final Outbox outbox;
    private final Message claim;
    private final Runnable onChange;
    private final Alarm nextClaim;
    private final Alarm rollCall;
    private Duty duty = Duty.STANDBY;
    private @Nullable Bytes named;
    private boolean isClaimDue;
    private boolean isNamedGone;

    Lead(Loop loop, BrokerSession session, Outbox outbox, Topics topics, String name, Runnable onChange) {
        this.outbox = outbox;
        this.claim = Message.retained(topics.publisher(), Bytes.ofText(name));
        this.onChange = onChange;
        this.nextClaim = new Alarm(loop);
        this.rollCall = new Alarm(loop);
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
            endRollCall();
        }
        claim();
    }

    /** Where the broker has no name, the lease alone decides. */
    boolean isOurs() {
        return named == null ? duty == Duty.PUBLISHER || duty == Duty.PUBLISHER_CUT_OFF : named.equals(claim.payload());
    }

    @Override
    public void connected() {
        endRollCall();
    }

    @Override
    public void ready() {
        claim();
        onChange.run();
    }

    @Override
    public void offlineSeen() {
        claim();
        if (!rollCall.isSet()) {
            rollCall.set(ROLL_CALL, () -> {
                isNamedGone = true;
                claim();
            });
        }
    }

    @Override
    public Outbox.@Nullable Outgoing next() {
        boolean sends = isClaimDue && (duty == Duty.PUBLISHER || (named != null && (isOurs() || isNamedGone)));
        isClaimDue = false;
        // After an interruption the next connection claims again.
        return sends ? new Outbox.Outgoing(claim, fate -> {}) : null;
    }

    private void nameSeen(Received message) {
        if (duty == Duty.STANDBY || message.payload().isEmpty()) {
            return;
        }
        named = message.payload();
        if (!message.retained()) {
            endRollCall();
        }
        if (duty == Duty.PUBLISHER && !isOurs() && !message.retained() && !nextClaim.isSet()) {
            nextClaim.set(BETWEEN_CLAIMS, this::claim);
        }
        onChange.run();
    }

    private void endRollCall() {
        rollCall.cancel();
        isNamedGone = false;
    }

    private void claim() {
        isClaimDue = true;
        outbox.offer(this);
    }
}
