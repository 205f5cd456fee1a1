package io.gattway.peripheral;

import static java.util.Objects.requireNonNull;

import io.gattway.devicefile.Behaviour;
import io.gattway.events.Event;
import io.gattway.events.Payload.Hosted;
import io.gattway.events.Payload.Hosted.Action;
import io.gattway.gatt.Att;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Property;
import io.gattway.gatt.Text;
import io.gattway.peripheral.Traffic.Ending;
import io.gattway.peripheral.Traffic.Kind;
import io.gattway.radio.GattServer;
import io.gattway.radio.Verdict;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Answers the reads and writes of one peripheral's centrals: from its values, or through a client that has taken over. */
final class Responder {

    private final HostingParts shared;
    private final PeripheralEvents events;
    private final Values values;
    private final Centrals centrals;
    private final Map<Attribute, Takeover> takeovers = new HashMap<>();

    Responder(HostingParts shared, PeripheralEvents events, Values values, Centrals centrals) {
        this.shared = shared;
        this.events = events;
        this.values = values;
        this.centrals = centrals;
    }

    Mono<Verdict> read(GattServer.Central central, Attribute.Valued attribute, int offset) {
        if (onlyNotifies(attribute)) {
            return Mono.just(new Verdict.Refused(Att.READ_NOT_PERMITTED));
        }
        Behaviour behaviour = values.definition().behaviourOf(attribute);
        Optional<Bytes> begun = centrals.asked(central, attribute, offset);
        Mono<Verdict> whole;
        if (begun.isPresent()) {
            whole = Mono.just(new Verdict.Granted(begun.get()));
        } else if (takeovers.containsKey(attribute)) {
            whole = ask(
                    attribute,
                    Kind.READ,
                    events.event(Action.READ).by(central.address()).at(attribute));
        } else {
            whole = inTime(
                    behaviour,
                    Kind.READ,
                    behaviour.readError() == null
                            ? new Verdict.Granted(values.of(attribute))
                            : new Verdict.Refused(behaviour.readError()));
        }
        return whole.map(verdict -> {
            if (!(verdict instanceof Verdict.Granted granted)) {
                return verdict;
            }
            centrals.served(central, attribute, granted.value(), offset);
            return offset > granted.value().length()
                    ? new Verdict.Refused(Att.INVALID_OFFSET)
                    : new Verdict.Granted(granted.value().from(offset));
        });
    }

    Mono<Verdict> write(GattServer.Central central, Attribute.Valued attribute, Bytes value, int offset) {
        if (onlyNotifies(attribute)) {
            return Mono.just(new Verdict.Refused(Att.WRITE_NOT_PERMITTED));
        }
        centrals.asked(central, attribute, offset);
        Hosted event =
                events.event(Action.WRITE).by(central.address()).at(attribute).writing(value, offset);
        boolean fits = offset + value.length() <= Att.MAX_VALUE_LENGTH;
        if (fits && takeovers.containsKey(attribute)) {
            return ask(attribute, Kind.WRITE, event).doOnNext(verdict -> {
                if (verdict instanceof Verdict.Granted
                        && offset <= values.of(attribute).length()) {
                    store(attribute, value, offset);
                }
            });
        }
        Behaviour behaviour = values.definition().behaviourOf(attribute);
        Integer refusal = behaviour.writeError();
        if (refusal == null && (!fits || offset > values.of(attribute).length())) {
            refusal = fits ? Att.INVALID_OFFSET : Att.INVALID_LENGTH;
        }
        if (refusal != null) {
            events.publish(event.refusedWith(refusal));
            return inTime(behaviour, Kind.WRITE, new Verdict.Refused(refusal));
        }
        store(attribute, value, offset);
        events.publish(event);
        values.answer(attribute, value);
        return inTime(behaviour, Kind.WRITE, Verdict.DONE);
    }

    /** {@code handedBack} completes if the client ends the stream on purpose. */
    Flux<Event> takeOver(Characteristic characteristic, Object client, Mono<Void> handedBack) {
        if (isHeld(characteristic)) {
            throw ErrorCode.LIMIT_REACHED.because(
                    "A client has taken over %s already, and only one can.".formatted(characteristic.path()));
        }
        var takeover = new Takeover(client);
        Flux<Event> requests =
                events.open(characteristic, events.event(Action.TAKEN_OVER).at(characteristic), null, () -> {
                    takeover.clientLeft();
                    shared.loop().execute(() -> shared.requests().dropAll(takeover));
                });
        takeovers.put(characteristic, takeover);
        handedBack
                .doOnSuccess(ended -> shared.loop().execute(() -> takeovers.remove(characteristic, takeover)))
                .subscribe();
        return requests;
    }

    /** The stored value counts again, unless a client is still there to answer. */
    void reclaim(Attribute attribute) {
        if (!isHeld(attribute)) {
            takeovers.remove(attribute);
        }
    }

    List<String> takenOver() {
        return takeovers.keySet().stream().map(Attribute::path).sorted().toList();
    }

    /** BlueZ checks a central's request against the properties, except where they allow neither reads nor writes. */
    private static boolean onlyNotifies(Attribute attribute) {
        return attribute instanceof Characteristic characteristic
                && EnumSet.of(Property.NOTIFY, Property.INDICATE).containsAll(characteristic.properties());
    }

    private boolean isHeld(Attribute attribute) {
        Takeover takeover = takeovers.get(attribute);
        return takeover != null && !takeover.isGone();
    }

    private void store(Attribute attribute, Bytes value, int offset) {
        values.store(attribute, values.of(attribute).slice(0, offset).concat(value));
    }

    private Mono<Verdict> inTime(Behaviour behaviour, Kind kind, Verdict verdict) {
        count(kind, verdict);
        return behaviour.latency() == null
                ? Mono.just(verdict)
                : shared.loop()
                        .delay(Collections.min(List.of(behaviour.latency(), PendingRequests.PATIENCE)))
                        .thenReturn(verdict);
    }

    private Mono<Verdict> ask(Attribute attribute, Kind kind, Hosted event) {
        Takeover takeover = requireNonNull(takeovers.get(attribute));
        Sinks.One<Verdict> result = Sinks.unsafe().one();
        Consumer<Optional<Verdict>> receiver = answer -> {
            answer.ifPresentOrElse(verdict -> count(kind, verdict), () -> unanswered(attribute, kind, event, takeover));
            result.tryEmitValue(answer.orElse(new Verdict.Refused(Att.UNLIKELY_ERROR)));
        };
        if (takeover.isGone()) {
            events.publish(event.refusedWith(Att.UNLIKELY_ERROR));
            receiver.accept(Optional.empty());
        } else {
            events.publish(event.asking(shared.requests().ask(takeover, kind == Kind.READ, receiver)));
        }
        return result.asMono();
    }

    private void unanswered(Attribute attribute, Kind kind, Hosted request, Takeover takeover) {
        shared.traffic().count(kind, Ending.UNANSWERED);
        events.publish(events.event(Action.UNANSWERED)
                .by(requireNonNull(request.central()))
                .at(attribute)
                .refusedWith(Att.UNLIKELY_ERROR)
                .because(
                        takeover.isGone()
                                ? "The client that took over is gone. Take over again, or PUT a value."
                                : "The client that took over did not answer a %s in time.".formatted(Text.of(kind))));
    }

    private void count(Kind kind, Verdict verdict) {
        shared.traffic().count(kind, verdict instanceof Verdict.Granted ? Ending.SUCCESS : Ending.REFUSED);
    }
}
