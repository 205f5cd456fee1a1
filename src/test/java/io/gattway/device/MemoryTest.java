package io.gattway.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.events.Event;
import io.gattway.events.Payload;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Outcome;
import io.gattway.memory.Claim;
import io.gattway.memory.MemoryBudget;
import io.gattway.memory.MemorySettings;
import io.gattway.memory.Pool;
import io.gattway.peripheral.PeripheralStore;
import io.gattway.peripheral.PeripheralView;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.util.unit.DataSize;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

/** What calls, streams and stored things may hold, and that all of it is given back. */
class MemoryTest {

    private static final int KB = 1024;
    private static final String ANCHORS =
            "services: [{uuid: fff0, characteristics: [{uuid: fff1, properties: [notify], cycle: {every: %s, values: [&v "
                    + "ab".repeat(512) + "%s]}}]}]";

    private final Rig rig = new Rig();
    private final Pool pool = Pool.of(100 * KB, "It is full.");
    private final Claim claim = pool.newClaim();
    private final CallOptions counted = CallOptions.DEFAULT.withMemory(claim);

    @Test
    void aBatchWithNoRoomForItsResultsSendsNothing() {
        List<Step> steps = new ArrayList<>(List.of(ConversationTest.write("fff1", "01")));
        steps.addAll(Collections.nCopies(100, new Step.Read(Rig.path("fff1"))));
        GattException failure = rig.failureOf(rig.gateway.attributes().batch(Rig.GADGET, steps, counted));
        assertThat(failure.code()).isEqualTo(ErrorCode.LIMIT_REACHED);
        assertThat(failure.outcome()).contains(Outcome.NOT_SENT);
        assertThat(rig.requests).isEmpty();
    }

    @Test
    void anExchangeNeedsRoomForItsLongestReplyAndKeepsOnlyWhatCame() {
        GattException failure = rig.failureOf(rig.gateway
                .attributes()
                .exchange(
                        Rig.GADGET,
                        ConversationTest.step("fff2", "010a", new Step.Until.Delimiter(Fixtures.hex("0a"))),
                        counted));
        assertThat(failure.code()).isEqualTo(ErrorCode.LIMIT_REACHED);
        assertThat(failure.outcome()).contains(Outcome.NOT_SENT);
        assertThat(rig.requests).isEmpty();

        rig.await(rig.gateway
                .attributes()
                .exchange(Rig.GADGET, ConversationTest.step("fff2", "010a", new Step.Until.Length(2)), counted));
        assertThat(pool.used()).isEqualTo(610);
    }

    @Test
    void aLatestWriteCountsUntilItIsSentThoughItsCallerHasLeft() {
        claim.add(KB);
        rig.start(rig.gateway
                        .attributes()
                        .write(
                                Rig.GADGET,
                                new Step.Write(Rig.path("fff1"), Fixtures.hex("07"), null, 0, true, null),
                                counted))
                .cancel();
        claim.release();
        assertThat(pool.used()).isEqualTo(KB);
        rig.pass(ofSeconds(10));
        assertThat(rig.valueOf("fff1")).isEqualTo("07");
        assertThat(pool.used()).isZero();
    }

    @Test
    void aBatchOfReadsAndDelaysEndsWithItsCallerAndOneThatWritesRunsOn() {
        rig.connected();
        Step delay = new Step.Delay(ofSeconds(20));
        rig.start(rig.gateway.attributes().batch(Rig.GADGET, List.of(delay, new Step.Read(Rig.path("fff5"))), counted))
                .cancel();
        assertThat(rig.start(rig.write("fff1", "01")).took()).isLessThan(ofSeconds(1));
        rig.start(rig.gateway
                        .attributes()
                        .batch(Rig.GADGET, List.of(delay, ConversationTest.write("fff1", "02")), counted))
                .cancel();
        rig.pass(ofSeconds(21));
        assertThat(rig.requests).containsExactly("write fff1 01", "write fff1 02");
    }

    @Test
    void aCrowdThatWaitsForOneLinkIsAnsweredInPartsButWhole() {
        Supplier<List<Pending<ConnectionView>>> crowd =
                () -> Stream.generate(() -> rig.start(rig.hold())).limit(500).toList();
        List<Pending<ConnectionView>> dropped = crowd.get();
        rig.await(rig.gateway.devices().disconnect(Rig.GADGET));
        assertThat(dropped).allMatch(call -> call.failure().code() == ErrorCode.LINK_LOST);
        assertThat(crowd.get()).allMatch(call -> call.result().state() == LinkState.CONNECTED);
    }

    @Test
    void aListIsMadeAsItsPagesAreAskedFor() {
        IntStream.range(100, 140).forEach(number -> rig.await(rig.set(Rig.addressOf(number), aliased("d" + number))));
        Flux<List<DeviceView>> pages = rig.await(rig.gateway
                .devices()
                .listInPages(new DeviceFilter("d1", null, null, null, null, null), Duration.ZERO, claim));
        List<DeviceView> listed = new ArrayList<>();
        StepVerifier.create(pages.doOnNext(listed::addAll), 1)
                .expectNextCount(1)
                .then(() -> rig.await(rig.set(Rig.addressOf(120), aliased("d1-renamed"))))
                .thenRequest(Long.MAX_VALUE)
                .thenConsumeWhile(page -> true)
                .verifyComplete();
        assertThat(listed)
                .hasSize(40)
                .isSortedAccordingTo(Comparator.comparing(DeviceView::address))
                .extracting(DeviceView::alias)
                .contains("d1-renamed");
    }

    @Test
    void aReplayHoldsNothingSoAClientThatTheLogOvertakesGetsAGap() {
        rig.restart("streams.replay-log=8KB");
        String start = rig.listen("fff3").lastId();
        rig.send("fff3", "01", "02", "03");
        var slow = new Listener();
        slow.stall();
        rig.await(rig.gateway.streams().notifications(Rig.GADGET, Rig.path("fff3"), null, start, CallOptions.DEFAULT))
                .subscribe(slow);
        IntStream.range(4, 50).forEach(value -> rig.send("fff3", "%02x".formatted(value)));
        slow.catchUp();
        rig.send("fff3", "32");
        assertThat(slow.story())
                .startsWith("subscribed", "id-expired")
                .endsWith("2f", "30", "31", "32")
                .doesNotContain("01")
                .doesNotHaveDuplicates();
    }

    @Test
    void aStreamThatHasGoneQuietGivesUpWhatOthersNeed() {
        rig.restart("streams.total-buffer=20KB");
        Listener quiet = rig.listen("fff1");
        quiet.stall();
        IntStream.range(0, 30).forEach(value -> rig.send("fff1", "%02x".formatted(value)));
        assertThat(rig.gateway.status().events().dropped()).isZero();
        Listener later = rig.listen("fff3");
        later.stall();
        IntStream.range(0, 12).forEach(value -> rig.send("fff3", "%02x".formatted(value)));
        List.of(quiet, later).forEach(Listener::catchUp);
        assertThat(later.story()).hasSize(13).doesNotContain("slow-client");
        assertThat(quiet.story()).contains("slow-client").endsWith("1d");
    }

    @Test
    void unfinishedMessagesCountAndBecomeGapsWhenMemoryIsShort() {
        rig.restart("streams.total-buffer=20KB");
        List<Listener> clients =
                Stream.generate(() -> rig.listen("fff3", "0a", null)).limit(4).toList();
        IntStream.range(0, 10).forEach(packet -> rig.send("fff3", "ab".repeat(200)));
        rig.send("fff3", "ab0a010a");
        assertThat(clients.stream().map(Listener::story).distinct())
                .containsExactlyInAnyOrder(
                        List.of("subscribed", "message-too-long", "010a"),
                        List.of("subscribed", "ab".repeat(2001) + "0a", "010a"));
    }

    @Test
    void messagesThatStalledClientsHaveBeenHandedCountAgainstThoseThatResumeLater() {
        rig.restart("streams.total-buffer=100KB");
        String start = rig.listen("fff3").lastId();
        IntStream.range(0, 20).forEach(packet -> rig.send("fff3", "ab".repeat(200)));
        rig.send("fff3", "0a");
        List<Payload> taken = new ArrayList<>();
        for (int client = 0; client < 40; client++) {
            rig.await(rig.gateway
                            .streams()
                            .notifications(
                                    Rig.GADGET, Rig.path("fff3"), Fixtures.hex("0a"), start, CallOptions.DEFAULT))
                    .subscribe(new BaseSubscriber<Event>() {
                        @Override
                        protected void hookOnSubscribe(org.reactivestreams.Subscription subscription) {
                            request(2);
                        }

                        @Override
                        protected void hookOnNext(Event event) {
                            taken.add(event.payload());
                        }
                    });
        }
        // Each weighs 16 KB.
        assertThat(taken).filteredOn(Payload.Notification.class::isInstance).hasSize(6);
        assertThat(taken).filteredOn(Payload.Gap.class::isInstance).hasSize(34);
    }

    @Test
    void settingsAndPeripheralsShareAPoolAndWhatIsStoredAlwaysOpens() {
        withStoredMemory(100 * KB);
        List<Watch> watches = IntStream.range(0, 40)
                .mapToObj(number -> new Watch(Rig.path("%04x".formatted(number)), Duration.ofHours(1)))
                .toList();
        rig.await(rig.set(Rig.GADGET, new DeviceSettings("gadget", null, null, watches)));
        assertThat(rig.failureOf(host(ANCHORS.formatted("1s", ", *v".repeat(50))))
                        .detail())
                .contains("gattway.memory.stored");
        assertThat(rig.peripherals.list()).isEmpty();

        withStoredMemory(20 * KB);
        assertThat(rig.view("gadget").watch()).hasSize(40);
        assertThat(rig.failureOf(rig.set(Rig.addressOf(2), aliased("other"))).code())
                .isEqualTo(ErrorCode.LIMIT_REACHED);
        rig.await(rig.set(Rig.GADGET, DeviceSettings.NONE));
        rig.await(host(ANCHORS.formatted("1s", "")));
        rig.await(rig.peripherals.delete("p"));
        assertThat(rig.memory.stored().used()).isZero();
    }

    @Test
    void aPeripheralsFileIsBoundedAsItsAliasesExpandButAStoredOneStillOpens() {
        String large = ANCHORS.formatted("1s", ", *v".repeat(1100));
        for (String file : List.of(large, "services: &s [*s]", "a: [" + "b,".repeat(20_000) + "]")) {
            assertThat(rig.failureOf(host(file)).detail()).contains("line 1", "With its aliases written out");
        }
        assertThat(rig.failureOf(host(ANCHORS.formatted("25h", ""))).detail()).contains("24h at most");

        rig.await(rig.storage.save(
                "old",
                new PeripheralStore.Entry(
                        large.replace("1s", "999999999h"), DeviceAddress.parse("BB:00:00:00:00:00"), false, false)));
        rig.restart();
        assertThat(rig.peripherals.get("old").services()).hasSize(1);
    }

    private void withStoredMemory(int bytes) {
        rig.memory = MemoryBudget.of(new MemorySettings(DataSize.ofMegabytes(1), DataSize.ofBytes(bytes)));
        rig.restart();
    }

    private Mono<PeripheralView> host(String file) {
        return rig.peripherals.put("p", file.getBytes(UTF_8), null, null);
    }

    private static DeviceSettings aliased(String alias) {
        return new DeviceSettings(alias, null, null, null);
    }
}
