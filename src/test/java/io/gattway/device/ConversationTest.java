package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.Step.Until;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Selector;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** In gadget.yaml, fff3 echoes what is written to fff2 at once, and what is written to fff4 after 2 s. */
class ConversationTest {

    private static final Until FIRST = new Until.FirstPacket();

    private final Rig rig = new Rig("streams.max-message=8B").connected();

    @Test
    void concurrentCallersGetTheirOwnRepliesOverOneSubscription() {
        List<Pending<Result.Value>> calls = IntStream.range(0, 20)
                .mapToObj(i -> rig.start(exchange("fff2", "%02x".formatted(i), FIRST)))
                .toList();

        for (int i = 0; i < calls.size(); i++) {
            assertThat(calls.get(i).result().hex()).hasToString("%02x".formatted(i));
        }
        assertThat(rig.requests).startsWith("subscribe fff3").containsOnlyOnce("subscribe fff3");
        rig.assertAtRest();
    }

    @Test
    void aLateReplyDoesNotReachTheNextCaller() {
        Pending<Result.Value> impatient = rig.start(rig.gateway
                .attributes()
                .exchange(Rig.GADGET, step("fff4", "01", FIRST), CallOptions.DEFAULT.withTimeout(ofSeconds(1))));
        Pending<Result.Value> next = rig.start(exchange("fff4", "02", FIRST));

        assertThat(impatient.took()).isEqualTo(ofSeconds(1));
        assertThat(impatient.failure().outcome()).contains(Outcome.UNKNOWN);
        assertThat(next.result().hex()).hasToString("02");
    }

    @ParameterizedTest
    @ValueSource(strings = {"timeout", "hang-up", "refusal"})
    void norDoesTheReplyToAChunkOfAnExchangeThatEndedEarly(String end) {
        rig.await(exchange("fff4", "00", FIRST));
        Pending<Result.Value> first = rig.start(rig.gateway
                .attributes()
                .exchange(
                        Rig.GADGET,
                        chunked("fff4", "010101", ofMillis(200)),
                        CallOptions.DEFAULT.withTimeout(ofMillis(end.equals("timeout") ? 100 : 30_000))));
        rig.pass(ofMillis(100));
        if (end.equals("hang-up")) {
            first.cancel();
        } else if (end.equals("refusal")) {
            rig.gadget.failNextRequest(0x80);
        }
        assertThat(rig.await(exchange("fff4", "02", FIRST)).hex()).hasToString("02");
    }

    @Test
    void aNotificationThatCrossesAWriteIsNoAnswerForMaxAge() {
        rig.listen("fff1");
        Pending<Result> write = rig.start(rig.write("fff1", "02"));
        rig.pass(ofMillis(10));
        rig.send("fff1", "01");
        write.result();

        var read = new Step.Read(Rig.path("fff1"), 0, ofSeconds(60), null);
        assertThat(rig.await(rig.gateway.attributes().read(Rig.GADGET, read, CallOptions.DEFAULT))
                        .hex())
                .hasToString("02");
    }

    @Test
    void theReplyOfACallerWhoLeftDoesNotReachTheNext() {
        Pending<Result.Value> gone = rig.start(exchange("fff4", "01", FIRST));
        rig.pass(ofMillis(500));
        gone.cancel();
        assertThat(rig.await(exchange("fff4", "02", FIRST)).hex()).hasToString("02");
    }

    @Test
    void aReplyThatNeverComesFreesTheDeviceAfterTheGrace() {
        rig.start(rig.gateway
                .attributes()
                .exchange(Rig.GADGET, step("fff1", "01", FIRST), CallOptions.DEFAULT.withTimeout(ofSeconds(1))));
        assertThat(rig.start(rig.read("fff1")).took()).isEqualTo(ofMillis(1000 + 3000 + 50));
    }

    @Test
    void aReplyEndsAtADelimiterThatSpansPackets() {
        Result.Value reply = replyOf(new Until.Delimiter(Fixtures.hex("0d0a")), "01", "020d", "0a03")
                .result();
        assertThat(reply.hex()).hasToString("01020d0a");
        assertThat(reply.rest()).hasToString("03");
    }

    @Test
    void aReplyEndsAtALength() {
        assertThat(replyOf(new Until.Length(3), "01", "0203", "04").result().hex())
                .hasToString("010203");
    }

    @Test
    void aReplyEndsAtSilence() {
        Pending<Result.Value> call = replyOf(new Until.Quiet(ofMillis(300)), "01");
        rig.pass(ofMillis(200));
        rig.send("fff3", "02");
        assertThat(call.result().hex()).hasToString("0102");
        assertThat(call.took()).isEqualTo(ofMillis(1000 + 200 + 300));
    }

    @Test
    void aReplyHasASizeLimitAndItsRestReachesNobody() {
        Pending<Result.Value> tooLong = replyOf(new Until.Delimiter(Fixtures.hex("ff")), "0102030405", "06070809");
        assertThat(tooLong.failure().code()).isEqualTo(ErrorCode.VALUE_TOO_LONG);

        Pending<Result.Value> next = rig.start(exchange("fff4", "02", FIRST));
        rig.pass(ofSeconds(1));
        rig.send("fff3", "0aff");
        assertThat(next.result().hex()).hasToString("02");
    }

    @Test
    void anExchangeIsNotRepeatedAfterItsWrite() {
        Pending<Result.Value> call = replyOf(FIRST);
        rig.gadget.dropLink();

        assertThat(call.failure().code()).isEqualTo(ErrorCode.LINK_LOST);
        rig.assertAtRest();
        assertThat(rig.requests).containsExactly("subscribe fff3", "write fff1 00");
    }

    @Test
    void nothingComesBetweenTheStepsOfABatch() {
        Pending<Result.Batch> batch = rig.start(batch(
                write("fff1", "01"),
                new Step.Delay(ofSeconds(1)),
                read("fff1"),
                read("fff1"),
                step("fff2", "02", FIRST)));
        rig.await(rig.write("fff1", "ff", CallOptions.DEFAULT.withPriority(Priority.HIGH)));

        assertThat(batch.result().results()).hasSize(5);
        assertThat(rig.requests)
                .containsExactly(
                        "write fff1 01", "read fff1", "read fff1", "subscribe fff3", "write fff2 02", "write fff1 ff");
    }

    @Test
    void aBatchIsCheckedWholeBeforeItsFirstStep() {
        GattException failure = rig.failureOf(batch(write("fff1", "01"), write("fff3", "02")));

        assertThat(failure.code()).isEqualTo(ErrorCode.OPERATION_NOT_SUPPORTED);
        assertThat(failure.facts())
                .containsEntry("step", 1)
                .containsEntry("results", List.of())
                .containsEntry("outcome", Outcome.NOT_SENT);
        assertThat(rig.requests).isEmpty();
    }

    @Test
    void aBatchThatTimesOutSaysWhichStepsRanAndRunsNoMore() {
        List<Step> steps = List.of(write("fff1", "01"), read("fff5"), write("fff1", "02"));
        GattException failure = rig.failureOf(
                rig.gateway.attributes().batch(Rig.GADGET, steps, CallOptions.DEFAULT.withTimeout(ofSeconds(1))));

        rig.assertAtRest();
        assertThat(failure.facts()).containsEntry("step", 1);
        assertThat((List<?>) failure.facts().get("results")).singleElement().isInstanceOf(Result.Written.class);
        assertThat(rig.requests).containsExactly("write fff1 01", "read fff5");
    }

    @Test
    void aBatchThatHasBegunFinishesThoughItsCallerLeaves() {
        rig.start(batch(write("fff1", "01"), write("fff1", "02"))).cancel();
        rig.assertAtRest();
        assertThat(rig.valueOf("fff1")).isEqualTo("02");
    }

    private Pending<Result.Value> replyOf(Until until, String... packets) {
        Pending<Result.Value> call = rig.start(exchange("fff1", "00", until));
        rig.pass(ofSeconds(1));
        rig.send("fff3", packets);
        return call;
    }

    private Mono<Result.Value> exchange(String path, String hex, Until until) {
        return rig.gateway.attributes().exchange(Rig.GADGET, step(path, hex, until), CallOptions.DEFAULT);
    }

    private Mono<Result.Batch> batch(Step... steps) {
        return rig.gateway.attributes().batch(Rig.GADGET, List.of(steps), CallOptions.DEFAULT);
    }

    static Step.Exchange step(String path, String hex, Until until) {
        return new Step.Exchange(write(path, hex), new Step.ReplySource.Sibling(Selector.parse("fff3")), until);
    }

    /** A byte at a time. Its reply is the echo of them all. */
    static Step.Exchange chunked(String path, String hex, Duration pace) {
        Bytes value = Fixtures.hex(hex);
        return new Step.Exchange(
                new Step.Write(Rig.path(path), value, null, 0, false, new Step.Chunking(1, pace)),
                new Step.ReplySource.Sibling(Selector.parse("fff3")),
                new Until.Length(value.length()));
    }

    static Step.Write write(String path, String hex) {
        return new Step.Write(Rig.path(path), Fixtures.hex(hex));
    }

    private static Step read(String path) {
        return new Step.Read(Rig.path(path));
    }
}
