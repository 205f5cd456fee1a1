package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.Att;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Outcome;
import io.gattway.memory.Claim;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Mono;

/**
 * Random interleavings of calls, cancellations, timeouts and faults. The simulator fails a request
 * that overlaps another with an exception of its own, which would show here as an internal error.
 */
class QueuePropertyTest {

    private record Made(String what, Pending<?> call) {}

    private Rig rig;
    private Claim memory;
    private Random random;
    private final List<Made> calls = new ArrayList<>();
    private final Set<Pending<?>> cancelled = new HashSet<>();
    private final List<Listener> listeners = new ArrayList<>();

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 150));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyCallEndsOnceAndNothingIsLeft(long seed) {
        random = new Random(seed);
        rig = new Rig(
                seed, "queue.capacity=8", "links.idle-timeout=2s", "streams.linger=1s", "queue.late-reply-grace=3s");
        for (int step = 0; step < 150; step++) {
            act("%04x".formatted(step));
            rig.pass(ofMillis(random.nextInt(5) == 0 ? random.nextInt(3000) : random.nextInt(40)));
        }
        rig.gadget.setInRange(true);
        rig.adapter.setPowered(true);
        rig.radio.setRunning(true);
        rig.pass(ofMinutes(2));

        listeners.stream()
                .filter(listener -> !listener.isDisposed() && !listener.events().isEmpty())
                .forEach(listener -> {
                    rig.send("fff1", "beef");
                    assertThat(listener.values())
                            .as("an open stream, once all is well again")
                            .endsWith("beef");
                });
        listeners.forEach(Listener::dispose);
        rig.start(rig.gateway.devices().disconnect(Rig.GADGET));
        rig.assertAtRest();
        assertThat(rig.gadget.isConnected()).isFalse();
        calls.forEach(this::check);
        assertThat(rig.memory.calls().used()).as("memory still claimed").isZero();
    }

    private void act(String tag) {
        memory = rig.memory.calls().newClaim();
        CallOptions options = new CallOptions(
                ofMillis(1 + random.nextInt(random.nextBoolean() ? 300 : 20_000)),
                pick(List.of(Priority.values())).orElseThrow(),
                null,
                memory);
        Attributes attributes = rig.gateway.attributes();
        switch (random.nextInt(21)) {
            case 0, 1, 2 -> make("read", rig.read(random.nextInt(4) == 0 ? "fff5" : "fff1", options));
            case 3, 4, 5 -> make("write fff1 " + tag, rig.write("fff1", tag, options));
            case 6, 7 ->
                make(
                        "write fff1 " + tag,
                        attributes.write(
                                Rig.GADGET,
                                new Step.Write(Rig.path("fff1"), Fixtures.hex(tag), null, 0, true, null),
                                options));
            case 8, 9 -> {
                String path = random.nextBoolean() ? "fff2" : "fff4";
                make(
                        "write " + path + " " + tag,
                        attributes.exchange(
                                Rig.GADGET, ConversationTest.step(path, tag, new Step.Until.FirstPacket()), options));
            }
            case 10 ->
                make(
                        "batch",
                        attributes.batch(
                                Rig.GADGET,
                                List.of(
                                        ConversationTest.write("fff6", tag),
                                        new Step.Delay(ofMillis(100)),
                                        new Step.Read(Rig.path("fff1"))),
                                options));
            case 11 -> {
                var listener = new Listener();
                listeners.add(listener);
                make(
                        "subscribe",
                        rig.gateway
                                .streams()
                                .notifications(Rig.GADGET, Rig.path("fff1"), null, null, options)
                                .doOnNext(events -> events.subscribe(listener)));
            }
            case 12 -> pick(listeners).ifPresent(Listener::dispose);
            case 13, 14 ->
                pick(calls.stream()
                                .map(Made::call)
                                .filter(call -> !call.isDone())
                                .toList())
                        .ifPresent(call -> {
                            cancelled.add(call);
                            call.cancel();
                        });
            case 15 -> rig.gadget.dropLink();
            case 16 ->
                make(
                        "link",
                        random.nextBoolean()
                                ? rig.gateway.devices().connect(Rig.GADGET, options)
                                : rig.gateway.devices().disconnect(Rig.GADGET));
            case 17 ->
                make(
                        "chunks " + tag,
                        attributes.exchange(
                                Rig.GADGET,
                                ConversationTest.chunked("fff4", tag, ofMillis(random.nextInt(200))),
                                options));
            default -> fault();
        }
    }

    private void fault() {
        boolean well = random.nextInt(4) > 0;
        switch (random.nextInt(6)) {
            case 0 -> rig.gadget.setInRange(well);
            case 1 -> rig.adapter.setPowered(well);
            case 2 -> rig.radio.setRunning(well);
            case 3 -> rig.gadget.refuseNextConnects(random.nextInt(4));
            case 4 -> rig.gadget.flash(Fixtures.device(Fixtures.resource("gadget.yaml")));
            default -> rig.gadget.failNextRequest(well ? Att.INSUFFICIENT_RESOURCES : 0x80);
        }
    }

    private void check(Made made) {
        Pending<?> call = made.call();
        assertThat(call.endings()).as("endings of %s", made.what()).isEqualTo(cancelled.contains(call) ? 0 : 1);
        if (call.isDone() && !call.succeeded()) {
            assertThat(call.failure().code())
                    .as("%s", call.failure().getCause())
                    .isNotEqualTo(ErrorCode.INTERNAL_ERROR);
        }
        if (made.what().startsWith("chunks") && call.succeeded()) {
            assertThat(made.what())
                    .endsWith(((Result.Value) call.result()).hex().toString());
        }
        if (!made.what().startsWith("write")) {
            return;
        }
        int arrivals = Collections.frequency(rig.requests, made.what());
        assertThat(arrivals).as("arrivals of %s", made.what()).isLessThanOrEqualTo(1);
        if (call.succeeded()) {
            assertThat(arrivals)
                    .as("arrivals of %s", made.what())
                    .isEqualTo(call.result() instanceof Result.Superseded ? 0 : 1);
            if (call.result() instanceof Result.Value reply) {
                assertThat(made.what())
                        .as("the request that the reply echoes")
                        .endsWith(reply.hex().toString());
            }
        } else if (call.isDone() && call.failure().outcome().orElseThrow() == Outcome.NOT_SENT) {
            assertThat(arrivals)
                    .as("arrivals of %s, said to be unsent", made.what())
                    .isZero();
        }
    }

    /** As in the web layer, a call's claim is released when its caller has an answer or leaves. */
    private void make(String what, Mono<?> call) {
        Claim claim = memory;
        claim.add(1);
        calls.add(new Made(what, rig.start(call.doFinally(end -> claim.release()))));
    }

    private <T> Optional<T> pick(List<T> items) {
        return items.isEmpty() ? Optional.empty() : Optional.of(items.get(random.nextInt(items.size())));
    }
}
