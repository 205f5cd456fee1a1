package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.WriteMode;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

class WriteTest {

    private final Rig rig = new Rig().connected();

    @Test
    void fiveHundredSliderWritesLeaveNoBacklog() {
        List<Pending<Result>> writes = new ArrayList<>();
        for (int i = 1; i <= 500; i++) {
            writes.add(rig.start(latest("fff1", "%04x".formatted(i))));
            assertThat(rig.gateway.status().queued()).isLessThanOrEqualTo(1);
            rig.pass(ofMillis(2));
        }

        assertThat(writes.get(499).took()).isLessThanOrEqualTo(ofMillis(100));
        assertThat(rig.valueOf("fff1")).isEqualTo("01f4");
        assertThat(writes)
                .filteredOn(write -> write.result() instanceof Result.Written)
                .hasSize(rig.requests.size());
        assertThat(rig.requests).hasSizeLessThan(25).isSorted();
    }

    @Test
    void onlyALatestWriteToTheSameAttributeIsReplaced() {
        rig.start(rig.read("fff5"));
        rig.start(rig.write("fff1", "01"));
        rig.start(latest("aaa1:0", "02"));
        Pending<Result> replaced = rig.start(latest("aaa1:1", "03"));
        rig.start(rig.write("fff1", "04"));
        rig.await(latest("services/aaa0:1/characteristics/aaa1", "05"));

        assertThat(replaced.result()).isInstanceOf(Result.Superseded.class);
        assertThat(rig.requests)
                .containsExactly("read fff5", "write fff1 01", "write aaa1 02", "write fff1 04", "write aaa1 05");
    }

    @Test
    void theFinalValueArrivesThoughItsCallerLeaves() {
        rig.start(rig.read("fff5"));
        rig.start(latest("fff1", "01"));
        rig.start(latest("fff1", "02")).cancel();

        rig.assertAtRest();
        assertThat(rig.valueOf("fff1")).isEqualTo("02");
    }

    @Test
    void aWriteThatWillBeRefusedReplacesNothing() {
        rig.start(rig.read("fff5"));
        Pending<Result> good = rig.start(latest("fff1", "01"));
        rig.start(submit(new Step.Write(Rig.path("fff1"), Fixtures.hex("02"), WriteMode.RELIABLE, 0, true, null)));

        assertThat(good.result()).isInstanceOf(Result.Written.class);
    }

    @Test
    void aPauseBetweenChunksEndsWithTheLinkOrTheCaller() {
        Pending<Result> cutOff = rig.start(chunked(Fixtures.hex("0102"), 1, Duration.ofSeconds(20)));
        rig.pass(Duration.ofSeconds(1));
        rig.gadget.dropLink();
        assertThat(cutOff.failure().code()).isEqualTo(ErrorCode.LINK_LOST);
        assertThat(cutOff.failure().facts()).containsEntry("bytesSent", 1);
        assertThat(cutOff.took()).isLessThan(Duration.ofSeconds(2));

        Pending<Result> abandoned = rig.start(chunked(Fixtures.hex("0304"), 1, Duration.ofSeconds(20)));
        rig.pass(Duration.ofSeconds(1));
        abandoned.cancel();
        rig.await(rig.read("fff1", CallOptions.DEFAULT.withTimeout(Duration.ofSeconds(1))));
        assertThat(rig.valueOf("fff2")).isEqualTo("03");
    }

    @Test
    void aMegabyteGoesOutInPacketsWithNothingInBetween() {
        byte[] firmware = new byte[1 << 20];
        new Random(4).nextBytes(firmware);
        var received = new ByteArrayOutputStream();
        rig.gadget.onRequest(request -> received.writeBytes(request.value().toArray()));
        Listener progress = rig.watch(EventType.PROGRESS);

        Pending<Result> upload = rig.start(chunked(Bytes.of(firmware), null, Duration.ZERO));
        rig.await(rig.read("fff1", CallOptions.DEFAULT.withPriority(Priority.HIGH)));

        assertThat(upload.succeeded()).isTrue();
        assertThat(received.toByteArray()).isEqualTo(firmware);
        assertThat(rig.requests).hasSize(4298 + 1).endsWith("read fff1");
        assertThat(progress.payloads(Payload.Progress.class))
                .extracting(Payload.Progress::bytesSent)
                .isSorted()
                .startsWith(244)
                .endsWith(1 << 20)
                .hasSizeBetween(3, 50);
    }

    @Test
    void paceSetsChunksApart() {
        assertThat(rig.start(chunked(Fixtures.hex("0102030405"), 2, ofMillis(100)))
                        .took())
                .isEqualTo(ofMillis(3 * 2 + 2 * 100));
        assertThat(rig.requests).containsExactly("write fff2 0102", "write fff2 0304", "write fff2 05");
    }

    @Test
    void aFailedTransferSaysHowManyBytesWentOutAndIsNotResumed() {
        Pending<Result> upload = rig.start(chunked(Fixtures.hex("0102030405"), 2, ofSeconds(1)));
        rig.pass(ofMillis(1500));
        rig.gadget.dropLink();

        assertThat(upload.failure().facts()).containsEntry("bytesSent", 4).containsEntry("outcome", Outcome.UNKNOWN);
        rig.assertAtRest();
        assertThat(rig.requests).hasSize(2);
    }

    @Test
    void hangingUpStopsATransfer() {
        Pending<Result> upload = rig.start(chunked(Fixtures.hex("0102030405"), 1, ofSeconds(1)));
        rig.pass(ofMillis(1500));
        upload.cancel();

        rig.assertAtRest();
        assertThat(rig.requests).hasSize(2);
    }

    @Test
    void aCommandMustFitOnePacket() {
        GattException failure = rig.failureOf(
                submit(new Step.Write(Rig.path("fff2"), Bytes.of(new byte[245]), WriteMode.COMMAND, 0, false, null)));
        assertThat(failure.code()).isEqualTo(ErrorCode.VALUE_TOO_LONG);
        assertThat(rig.requests).isEmpty();
    }

    @Test
    void theModeFollowsTheProperties() {
        List<WriteMode> modes = new ArrayList<>();
        rig.gadget.onRequest(request -> modes.add(request.mode()));
        rig.await(rig.write("fff2", "01"));
        rig.await(rig.write("fff6", "01"));
        assertThat(modes).containsExactly(WriteMode.REQUEST, WriteMode.COMMAND);
    }

    private Mono<Result> latest(String path, String hex) {
        return submit(new Step.Write(Rig.path(path), Fixtures.hex(hex), null, 0, true, null));
    }

    private Mono<Result> chunked(Bytes value, Integer size, Duration pace) {
        return submit(new Step.Write(Rig.path("fff2"), value, null, 0, false, new Step.Chunking(size, pace)));
    }

    private Mono<Result> submit(Step.Write write) {
        return rig.gateway.attributes().write(Rig.GADGET, write, CallOptions.DEFAULT);
    }
}
