package io.gattway.device;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.events.Event;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Rig;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class NotificationTest {

    private final Rig rig = new Rig("streams.replay-log=12KB", "streams.client-buffer=4KB", "streams.max-message=6B");

    @Test
    void clientsShareOneSubscriptionWhichLingersAfterTheLast() {
        Listener first = rig.listen("fff3");
        Listener second = rig.listen("services/fff0:0/characteristics/fff3:0");
        rig.send("fff3", "01", "");
        first.dispose();
        rig.pass(ofMinutes(1));
        rig.send("fff3", "02");
        second.dispose();

        assertThat(first.story()).containsExactly("subscribed", "01", "");
        assertThat(second.story()).containsExactly("subscribed", "01", "", "02");
        rig.pass(ofSeconds(9));
        assertThat(rig.requests).containsExactly("subscribe fff3");
        rig.pass(ofSeconds(2));
        assertThat(rig.requests).containsExactly("subscribe fff3", "unsubscribe fff3");
        rig.assertAtRest();
    }

    @Test
    void aNotificationThatBeatsTheAcknowledgementIsKept() {
        rig.gadget.onRequest(request -> rig.send("fff3", "01"));
        assertThat(rig.listen("fff3").story()).containsExactly("subscribed", "01");
    }

    @Test
    void aRefusedSubscriptionFailsTheCallAndHoldsNothing() {
        rig.gadget.failNextRequest(0x80);
        assertThat(rig.failureOf(open()).code()).isEqualTo(ErrorCode.ATT_ERROR);
        rig.assertAtRest();
    }

    @Test
    void aStreamThatNobodyReadsIsReleased() {
        rig.await(open());
        rig.assertAtRest();
    }

    @Test
    void aPageReloadLosesNothing() {
        Listener before = rig.listen("fff3");
        rig.send("fff3", "01");
        before.dispose();
        rig.send("fff3", "02", "03");
        rig.pass(ofSeconds(5));

        Listener after = rig.listen("fff3", null, before.lastId());
        rig.send("fff3", "04");
        assertThat(after.story()).containsExactly("subscribed", "02", "03", "04");
        assertThat(rig.listen("fff3", null, after.events().get(0).id().toString())
                        .values())
                .containsExactly("02", "03", "04");
    }

    @Test
    void resumingAfterTheSubscriptionEndedGivesAGap() {
        Listener before = rig.listen("fff3");
        before.dispose();
        rig.pass(ofSeconds(11));
        assertThat(rig.listen("fff3", null, before.lastId()).story()).containsExactly("subscribed", "id-expired");
    }

    @Test
    void anIdThatHasLeftTheLogGivesAGapAndThenWhatRemains() {
        Listener before = rig.listen("fff3");
        sendCounter("fff3", 100);

        Listener after = rig.listen("fff3", null, before.events().get(0).id().toString());
        assertThat(after.story())
                .startsWith("subscribed", "id-expired")
                .endsWith("62", "63")
                .hasSizeLessThan(30);
    }

    @Test
    void aBusyNeighbourDoesNotCauseAGap() {
        Listener quiet = rig.listen("fff3");
        rig.listen("fff1");
        sendCounter("fff1", 100);
        assertThat(rig.listen("fff3", null, quiet.lastId()).story()).containsExactly("subscribed");
    }

    @Test
    void anIdFromBeforeARestartOrFromNowhereGivesAGap() {
        String old = rig.listen("fff3").lastId();
        rig.restart();

        assertThat(rig.listen("fff3", null, old).story()).containsExactly("subscribed", "id-expired");
        assertThat(rig.listenTo(rig.gateway.streams().events(List.of(), Set.of(), any -> true, "nonsense"))
                        .story())
                .startsWith("id-expired");
    }

    @Test
    void aSlowClientIsToldWhatItMissedAndSlowsNobody() {
        Listener slow = rig.listen("fff3");
        Listener fast = rig.listen("fff3");
        slow.stall();
        sendCounter("fff3", 200);
        assertThat(fast.values()).hasSize(200);

        slow.catchUp();
        long missed = slow.payloads(Payload.Gap.class).get(0).missed();
        assertThat(slow.story())
                .startsWith("subscribed", "00", "slow-client", "%02x".formatted(missed + 1))
                .endsWith("c7");
        assertThat(slow.values().size() + missed).isEqualTo(200);
        assertThat(rig.gateway.status().events().dropped()).isEqualTo(missed);
    }

    @Test
    void packetsAreJoinedAtTheDelimiterWhereverTheyAreCut() {
        rig.listen("fff3");
        for (int seed = 0; seed < 100; seed++) {
            var random = new Random(seed);
            List<String> messages = random.ints(5, 0, 4)
                    .mapToObj(length -> "0d".repeat(length) + "0d0a")
                    .toList();
            Bytes all = Fixtures.hex(String.join("", messages));
            Listener whole = rig.listen("fff3", "0d0a", null);
            for (int from = 0; from < all.length(); ) {
                int to = Math.min(all.length(), from + 2 + random.nextInt(9));
                rig.send("fff3", all.slice(from, to).toString());
                from = to;
            }
            whole.dispose();
            assertThat(whole.values()).isEqualTo(messages);

            int had = random.nextInt(6);
            Listener resumed =
                    rig.listen("fff3", "0d0a", whole.events().get(had).id().toString());
            resumed.dispose();
            assertThat(resumed.values()).as("resumed after %d messages", had).isEqualTo(messages.subList(had, 5));
        }
    }

    @Test
    void aMessageThatIsTooLongGivesOneGapAndTheNextIsWhole() {
        Listener lines = rig.listen("fff3", "0d0a", null);
        rig.send("fff3", "0101010101", "02020202020d", "0a", "030d0a");
        assertThat(lines.story()).containsExactly("subscribed", "message-too-long", "030d0a");
    }

    @Test
    void theFirstMessageOfANewSubscriptionIsNotSkippedAfterAnExpiredId() {
        Listener lines = rig.listen("fff3", "0a", "oldrun-5");
        rig.send("fff3", "010a");
        assertThat(lines.story()).containsExactly("subscribed", "id-expired", "010a");
    }

    @Test
    void aMessageNeverSpansAReconnect() {
        Listener lines = rig.listen("fff3", "0a", null);
        rig.send("fff3", "01");
        rig.gadget.dropLink();
        rig.pass(ofSeconds(5));
        rig.send("fff3", "020a");
        assertThat(lines.story())
                .containsExactly(
                        "subscribed",
                        "message-incomplete",
                        "disconnected",
                        "connecting",
                        "connected",
                        "subscribed",
                        "020a");
    }

    @Test
    void watchingEventsStartsNothingAndFiltersByDeviceAndType() {
        rig.addGadget(2);
        Listener mine = rig.listenTo(rig.gateway
                .streams()
                .events(List.of(Rig.GADGET), Set.of(EventType.CONNECTION, EventType.WRITTEN), any -> true, null));
        rig.pass(ofSeconds(5));
        assertThat(rig.adapter.scansStarted()).isZero();

        rig.await(rig.read(Rig.addressOf(2), "fff1", CallOptions.DEFAULT));
        rig.await(rig.write("fff1", "01"));
        assertThat(mine.story()).containsExactly("connecting", "connected", "written");
    }

    private Mono<Flux<Event>> open() {
        return rig.gateway.streams().notifications(Rig.GADGET, Rig.path("fff3"), null, null, CallOptions.DEFAULT);
    }

    private void sendCounter(String path, int count) {
        IntStream.range(0, count).forEach(i -> rig.send(path, "%02x".formatted(i)));
    }

    @Test
    void streamsAndTheMemoryOfStalledOnesAreBoundedTogether() {
        rig.restart("streams.max-streams=10", "streams.total-buffer=20KB");
        List<Listener> stalled =
                IntStream.range(0, 10).mapToObj(i -> rig.listen("fff3")).toList();
        assertThat(rig.failureOf(open()).code()).isEqualTo(ErrorCode.LIMIT_REACHED);

        stalled.forEach(Listener::stall);
        sendCounter("fff3", 200);
        stalled.forEach(Listener::catchUp);
        assertThat(stalled)
                .allMatch(client -> client.story().contains("slow-client")
                        && client.values().size() < 10
                        && client.values().contains("c7"));
        stalled.forEach(Listener::dispose);
        rig.assertAtRest();
    }
}
