package io.gattway.mqtt;

import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.mqtt.broker.BrokerSession;
import io.gattway.mqtt.broker.Outbox;
import io.gattway.mqtt.broker.Topics;
import io.gattway.mqtt.state.Voice;
import io.gattway.publishing.Colleagues;
import io.gattway.publishing.Duty;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;

/** Follows the election in a fleet, and says what the bridge is to do at each moment. Use it on the loop. */
final class Shift {

    private static final Logger log = LoggerFactory.getLogger(Shift.class);

    /** After an outage, all gateways have joined again and told what they hear within this time. */
    private static final Duration REUNION = Duration.ofSeconds(10);

    /** A new publisher's name is back from the broker sooner, and then nothing is wrong. */
    private static final Duration BEFORE_WARNING = Duration.ofSeconds(2);

    interface Work {

        void speakFor(Voice voice);

        /** Another gateway takes the commands from now on. */
        void commandsPassedOn();

        /** What others have left at the broker while they were cut off may be out of date. */
        void reunited();
    }

    private final Colleagues colleagues;
    private final String prefix;
    private final Work work;
    private final BrokerSession session;
    private final String nameTopic;
    private final Lead lead;
    private final Alarm reunion;
    private final Alarm warning;
    private Voice voice = Voice.NONE;
    private boolean takesCommands;
    private boolean hasWarned;

    Shift(Loop loop, Colleagues colleagues, BrokerSession session, Outbox outbox, Topics topics, Work work) {
        this.colleagues = colleagues;
        this.prefix = topics.prefix();
        this.work = work;
        this.session = session;
        this.nameTopic = topics.publisher();
        this.lead = new Lead(loop, session, outbox, topics, colleagues.name(), this::review);
        this.reunion = new Alarm(loop);
        this.warning = new Alarm(loop);
    }

    /** Disposing of the result lets another gateway be elected. */
    Disposable start() {
        return colleagues.standFor(prefix, this::assigned);
    }

    boolean takesCommands() {
        return takesCommands;
    }

    /** Says so if the gateway is connected and ignores commands. */
    Optional<String> problem() {
        if (takesCommands || voice == Voice.NONE || session.problem().isPresent()) {
            return Optional.empty();
        }
        String remedy = lead.duty() == Duty.PUBLISHER
                ? "Check that it may write there, and that no other fleet has this prefix."
                : "If the gateway that is named there is not running, start it or bring NATS back.";
        return Optional.of("This gateway ignores commands, as %s does not name it. %s".formatted(nameTopic, remedy));
    }

    private void assigned(Duty duty) {
        log.info(
                switch (duty) {
                    case PUBLISHER -> "This gateway publishes to MQTT for the fleet";
                    case STANDBY -> "This gateway stands by while another publishes to MQTT";
                    case PUBLISHER_CUT_OFF, STANDBY_CUT_OFF -> "This gateway publishes to MQTT what it hears itself";
                });
        reunion.cancel();
        if (duty == Duty.PUBLISHER && voice != Voice.NONE) {
            reunion.set(REUNION, work::reunited);
        }
        lead.setDuty(duty);
        review();
    }

    private void review() {
        boolean tookCommands = takesCommands;
        takesCommands = lead.isOurs();
        if (tookCommands && !takesCommands) {
            work.commandsPassedOn();
        }
        Voice next = switch (lead.duty()) {
            case PUBLISHER -> Voice.ALL;
            case STANDBY -> Voice.NONE;
            case PUBLISHER_CUT_OFF, STANDBY_CUT_OFF -> takesCommands ? Voice.ALL : Voice.OWN;
        };
        if (next != voice) {
            voice = next;
            work.speakFor(next);
        }
        reviewWarning();
    }

    private void reviewWarning() {
        if (problem().isEmpty()) {
            warning.cancel();
            if (hasWarned && takesCommands) {
                log.info("This gateway takes the commands from MQTT");
            }
            hasWarned = false;
        } else if (!hasWarned && !warning.isSet()) {
            warning.set(
                    BEFORE_WARNING,
                    () -> problem().ifPresent(text -> {
                        hasWarned = true;
                        log.warn("{}", text);
                    }));
        }
    }
}
