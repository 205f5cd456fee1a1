package io.gattway.device;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.events.Event;
import io.gattway.events.Payload;
import io.gattway.gatt.Bytes;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the gateway remembers, for resuming and for maxAge, under seeded random timing. */
class ResumingPropertyTest {

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 60));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aClientThatStallsAndResumesGetsWholeMessagesAndAGapForEachLoss(long seed) {
        var random = new Random(seed);
        var rig = new Rig(seed, "streams.replay-log=8KB", "streams.client-buffer=4KB");
        rig.listen("fff3");
        Listener client = rig.listen("fff3", "ff", null);
        List<Event> received = new ArrayList<>();
        Bytes all = Fixtures.hex(String.join(
                "",
                LongStream.range(0, 200).mapToObj(ResumingPropertyTest::message).toList()));

        for (int from = 0; from < all.length(); ) {
            int to = Math.min(all.length(), from + 1 + random.nextInt(7));
            rig.send("fff3", all.slice(from, to).toString());
            from = to;
            switch (random.nextInt(24)) {
                case 0 -> client.stall();
                case 1, 2 -> client.catchUp();
                case 3 -> client.dispose();
                case 4, 5 -> {
                    // It may have handled only some of what it was sent.
                    List<Event> sent = client.events();
                    received.addAll(sent.subList(0, Math.max(1, sent.size() - random.nextInt(3))));
                    client.dispose();
                    client = rig.listen(
                            "fff3", "ff", received.get(received.size() - 1).id().toString());
                }
                default -> {}
            }
        }
        received.addAll(client.events());

        int next = 0;
        boolean afterGap = false;
        for (Event event : received) {
            afterGap |= event.payload() instanceof Payload.Gap;
            if (event.payload() instanceof Payload.Notification whole) {
                String hex = whole.hex().toString();
                assertThat(hex).matches("fe(..)\\1\\1ff");
                int number = Integer.parseInt(hex.substring(2, 4), 16);
                assertThat(number).isBetween(next, afterGap ? Integer.MAX_VALUE : next);
                next = number + 1;
                afterGap = false;
            }
        }
        assertThat(next).isPositive();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void maxAgeNeverGivesAValueFromBeforeAnAcknowledgedWrite(long seed) {
        var random = new Random(seed);
        var rig = new Rig(seed);
        rig.listen("fff1");
        var cached = new Step.Read(Rig.path("fff1"), 0, Duration.ofHours(1), null);
        for (int value = 1; value < 30; value++) {
            String hex = "%02x".formatted(value);
            Pending<Result> write = rig.start(rig.write("fff1", hex));
            while (!write.isDone()) {
                if (random.nextInt(3) == 0) {
                    rig.send("fff1", rig.valueOf("fff1"));
                }
                rig.pass(ofMillis(1 + random.nextInt(30)));
            }
            assertThat(rig.await(rig.gateway.attributes().read(Rig.GADGET, cached, CallOptions.DEFAULT))
                            .hex())
                    .hasToString(hex);
        }
    }

    private static String message(long number) {
        return "fe" + "%02x".formatted(number).repeat(3) + "ff";
    }
}
