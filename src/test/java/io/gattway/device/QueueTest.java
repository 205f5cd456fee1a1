package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.Att;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

class QueueTest {

    private static final CallOptions HIGH = CallOptions.DEFAULT.withPriority(Priority.HIGH);
    private static final CallOptions LOW = CallOptions.DEFAULT.withPriority(Priority.LOW);

    private final Rig rig = new Rig().connected();

    @Test
    void callsRunOneAtATimeInOrder() {
        List<Pending<Result>> writes = IntStream.range(1, 4)
                .mapToObj(i -> rig.start(rig.write("fff1", "0" + i)))
                .toList();

        assertThat(writes).extracting(Pending::took).containsExactly(ofMillis(50), ofMillis(100), ofMillis(150));
        assertThat(rig.requests).containsExactly("write fff1 01", "write fff1 02", "write fff1 03");
    }

    @Test
    void priorityDecidesAmongThoseThatWait() {
        rig.start(rig.write("fff1", "00"));
        Pending<Result> low = rig.start(rig.write("fff1", "03", LOW));
        rig.start(rig.write("fff1", "02"));
        rig.start(rig.write("fff1", "01", HIGH));

        low.result();
        assertThat(rig.requests).containsExactly("write fff1 00", "write fff1 01", "write fff1 02", "write fff1 03");
    }

    @Test
    void aLowCallIsOvertakenEightTimesAtMost() {
        rig.start(rig.write("fff1", "00"));
        Pending<Result> low = rig.start(rig.write("fff1", "ff", LOW));
        IntStream.range(0, 100).forEach(i -> rig.start(rig.write("fff1", "01", HIGH)));

        low.result();
        assertThat(rig.requests.indexOf("write fff1 ff")).isEqualTo(9);
    }

    @Test
    void aFullQueueRefusesAtOnce() {
        var small = new Rig("queue.capacity=2").connected();
        List<Pending<Result>> writes = IntStream.range(0, 4)
                .mapToObj(i -> small.start(small.write("fff1", "0" + i)))
                .toList();

        assertThat(writes.get(3).took()).isZero();
        assertThat(writes.get(3).failure().code()).isEqualTo(ErrorCode.QUEUE_FULL);
        assertThat(writes.get(3).failure().outcome()).contains(Outcome.NOT_SENT);
        assertThat(writes.get(2).result()).isInstanceOf(Result.Written.class);
    }

    @Test
    void aCallWhoseDeadlinePassesInTheQueueIsNeverSent() {
        rig.start(rig.read("fff5"));
        GattException failure = rig.failureOf(rig.write("fff1", "01", CallOptions.DEFAULT.withTimeout(ofSeconds(1))));

        rig.assertAtRest();
        assertThat(failure.code()).isEqualTo(ErrorCode.TIMEOUT);
        assertThat(failure.outcome()).contains(Outcome.NOT_SENT);
        assertThat(rig.requests).containsExactly("read fff5");
    }

    @Test
    void aCallerWhoLeavesIsTakenOutButWhatWasSentKeepsItsSlot() {
        Pending<String> sent = rig.start(rig.read("fff5"));
        Pending<Result> waiting = rig.start(rig.write("fff1", "01"));
        Pending<String> next = rig.start(rig.read("fff1"));
        sent.cancel();
        waiting.cancel();

        assertThat(next.took()).isEqualTo(ofMillis(2050));
        assertThat(rig.requests).containsExactly("read fff5", "read fff1");
    }

    @Test
    void aWriteThatTimesOutInFlightHasAnUnknownOutcome() {
        GattException failure = rig.failureOf(rig.write("fff5", "01", CallOptions.DEFAULT.withTimeout(ofMillis(100))));
        assertThat(failure.outcome()).contains(Outcome.UNKNOWN);
    }

    @Test
    void aSlowDeviceDoesNotDelayAnother() {
        rig.addGadget(2);
        rig.await(rig.read(Rig.addressOf(2), "fff1", CallOptions.DEFAULT));
        IntStream.range(0, 5).forEach(i -> rig.start(rig.write("fff5", "01")));

        assertThat(rig.start(rig.read(Rig.addressOf(2), "fff1", CallOptions.DEFAULT))
                        .took())
                .isEqualTo(ofMillis(50));
    }

    @Test
    void allWhoWaitForAnUnreachableDeviceFailTogether() {
        rig.gadget.setInRange(false);
        List<Pending<Result>> writes = IntStream.range(0, 10)
                .mapToObj(i -> rig.start(rig.write("fff1", "01")))
                .toList();

        assertThat(writes).extracting(Pending::took).containsOnly(ofSeconds(30));
        assertThat(writes)
                .allMatch(write -> write.failure().code() == ErrorCode.DEVICE_UNREACHABLE
                        && write.failure().outcome().orElseThrow() == Outcome.NOT_SENT);
    }

    @Test
    void aReadIsRepeatedAfterTheLinkDrops() {
        Pending<String> read = rig.start(rig.read("fff5"));
        rig.pass(ofMillis(1500));
        rig.gadget.dropLink();

        assertThat(read.result()).isEqualTo("55");
        assertThat(rig.requests).containsExactly("read fff5", "read fff5");
    }

    @Test
    void aReadIsRepeatedOnlySoOftenAndOnlyForTransientFaults() {
        IntStream.range(0, 3).forEach(i -> rig.gadget.failNextRequest(Att.INSUFFICIENT_RESOURCES));
        assertThat(rig.failureOf(rig.read("fff1")).facts()).isEqualTo(Map.of("attCode", 0x11));
        assertThat(rig.requests).hasSize(3);

        rig.gadget.failNextRequest(Att.READ_NOT_PERMITTED);
        assertThat(rig.failureOf(rig.read("fff1")).code()).isEqualTo(ErrorCode.ATT_ERROR);
        assertThat(rig.requests).hasSize(4);
    }

    @Test
    void aWriteThatMayHaveArrivedIsNeverRepeated() {
        Pending<Result> lost = rig.start(rig.write("fff5", "01"));
        Pending<Result> behind = rig.start(rig.write("fff1", "02"));
        rig.pass(ofMillis(1500));
        rig.gadget.dropLink();

        assertThat(lost.failure().code()).isEqualTo(ErrorCode.LINK_LOST);
        assertThat(lost.failure().outcome()).contains(Outcome.UNKNOWN);
        behind.result();
        assertThat(rig.requests).containsExactly("write fff5 01", "write fff1 02");
    }

    @Test
    void identicalReadsShareAnAnswerButNeverAcrossAWrite() {
        rig.start(rig.read("fff5"));
        List<Pending<String>> before =
                List.of(rig.start(rig.read("fff1")), rig.start(rig.read("services/fff0/characteristics/fff1:0")));
        rig.start(rig.write("fff1", "07"));
        Pending<String> after = rig.start(rig.read("fff1"));

        assertThat(after.result()).isEqualTo("07");
        assertThat(before).extracting(Pending::result).containsOnly("00");
        assertThat(rig.requests).containsExactly("read fff5", "read fff1", "write fff1 07", "read fff1");
    }

    @Test
    void aReadDoesNotShareAnAnswerThatWasAskedForBeforeIt() {
        rig.start(rig.read("fff5"));
        rig.await(rig.read("fff5"));
        assertThat(rig.requests).hasSize(2);
    }

    @Test
    void maxAgeAllowsTheLastKnownValueEvenWithNoLink() {
        rig.await(rig.read("fff1"));
        rig.gadget.dropLink();
        rig.pass(ofSeconds(4));
        assertThat(rig.start(readWithin(ofSeconds(5))).took()).isZero();
        assertThat(rig.gadget.isConnected()).isFalse();

        rig.await(readWithin(ofSeconds(3)));
        assertThat(rig.requests).hasSize(2);
    }

    @Test
    void maxAgeSeesNotificationsAndNeverAValueFromBeforeAWrite() {
        rig.listen("fff1");
        rig.send("fff1", "09");
        assertThat(rig.await(readWithin(ofSeconds(5))).hex()).hasToString("09");

        rig.start(rig.read("fff5"));
        rig.start(rig.write("fff1", "0a"));
        assertThat(rig.await(readWithin(ofSeconds(5))).hex()).hasToString("0a");
    }

    private Mono<Result.Value> readWithin(Duration maxAge) {
        return rig.gateway
                .attributes()
                .read(Rig.GADGET, new Step.Read(Rig.path("fff1"), 0, maxAge, null), CallOptions.DEFAULT);
    }
}
