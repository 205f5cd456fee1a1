package io.gattway.firmware;

import static io.gattway.firmware.Workshop.DEVICE;
import static io.gattway.firmware.Workshop.assertFailed;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.CallOptions;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.events.UpdateState;
import io.gattway.firmware.smp.UpdateMode;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What holds for an update whatever its protocol. */
class UpdateJobTest {

    private static final int MIDWAY = 20_000;

    @ParameterizedTest
    @MethodSource("io.gattway.firmware.Sample#all")
    void otherCallsAreToldWhyTheyAreRefused(Sample sample) {
        Workshop shop = sample.workshop(1);
        shop.upload(sample.file(), MIDWAY);

        assertThat(List.of(shop.rig.failureOf(shop.read()), shop.refusalOf(sample.file())))
                .allSatisfy(refusal -> {
                    assertThat(refusal.code()).isEqualTo(ErrorCode.DEVICE_BUSY);
                    assertThat(refusal.detail()).contains("firmware of " + DEVICE + " is being updated");
                });
        assertThat(shop.rig.await(shop.rig.read("fff1"))).as("another device").isEqualTo("00");
        assertThat(shop.status().update().state()).isEqualTo(UpdateState.UPLOADING);

        shop.assertRuns(shop.end(), sample.application());
        assertThat(shop.rig.await(shop.read())).isEqualTo("55");
    }

    @Test
    void callsThatWaitAlreadyRunFirst() {
        Workshop shop = Sample.SMP.workshop(1);
        List<Pending<String>> reads = List.of(shop.rig.start(shop.read()), shop.rig.start(shop.read()));

        shop.assertRuns(shop.update(Sample.SMP.file()), Sample.SMP.application());

        assertThat(reads).allMatch(Pending::succeeded);
    }

    @Test
    void itOutlivesACallerWhoLeavesAtOnce() {
        Workshop shop = Sample.SMP.workshop(1);
        Pending<FirmwareStatus> caller = shop.rig.start(shop.put(Sample.SMP.file()));
        shop.rig.pass(ofMillis(5));
        caller.cancel();

        shop.assertRuns(shop.end(), Sample.SMP.application());
        shop.assertAtRest();
    }

    @ParameterizedTest
    @MethodSource("io.gattway.firmware.Sample#all")
    void aSubscriptionAndAHeldLinkComeBackOnTheNewTable(Sample sample) {
        Workshop shop = sample.workshop(1);
        String moved = Fixtures.resource("gadget.yaml")
                .replace(Rig.GADGET, DEVICE)
                .replace(
                        "services:",
                        "services:\n  - {uuid: bbb0, characteristics: [{uuid: bbb1, properties: [notify]}]}");
        shop.device.actAsWhenRunning(sample.application(), Fixtures.device(moved + sample.lines()));
        shop.rig.await(shop.rig.gateway.devices().connect(DEVICE, CallOptions.DEFAULT));
        Listener values = shop.rig.listenTo(
                shop.rig.gateway.streams().notifications(DEVICE, Rig.path("fff1"), null, null, CallOptions.DEFAULT));

        shop.assertRuns(shop.update(sample.file()), sample.application());
        shop.rig.pass(ofSeconds(10));
        shop.device.send("characteristics/fff1", Bytes.parseHex("07"));
        shop.device.send("characteristics/bbb1", Bytes.parseHex("08"));
        shop.rig.pass(ofSeconds(1));

        assertThat(values.values()).containsExactly("07");
        assertThat(values.story()).containsSubsequence("firmware", "disconnected", "connected", "subscribed", "07");
        values.dispose();
        shop.rig.pass(ofMinutes(10));
        assertThat(shop.device.isConnected()).as("the held link").isTrue();
    }

    @ParameterizedTest
    @MethodSource("io.gattway.firmware.Sample#all")
    void aCancelledUpdateFreesTheDeviceAndCanBeSentAgain(Sample sample) {
        Workshop shop = sample.workshop(1);
        shop.upload(sample.file(), 10_000);

        shop.cancel();

        assertFailed(shop.last(), ErrorCode.CANCELLED, "cancelled");
        long received = shop.device.firmwareBytesReceived();
        assertThat(shop.rig.await(shop.read())).isEqualTo("55");
        shop.assertAtRest();
        assertThat(shop.device.firmwareBytesReceived()).isLessThan(received + 8192);
        shop.assertRuns(shop.update(sample.file()), sample.application());
    }

    @ParameterizedTest
    @MethodSource("io.gattway.firmware.Sample#all")
    void afterAKillItShowsAsFailedAndANewPutResumesIt(Sample sample) {
        assertResumesAfter(sample, Workshop::killAndRestart);
    }

    @ParameterizedTest
    @MethodSource("io.gattway.firmware.Sample#all")
    void afterARestartItShowsAsFailedAndANewPutResumesIt(Sample sample) {
        assertResumesAfter(sample, Workshop::restart);
    }

    private static void assertResumesAfter(Sample sample, Consumer<Workshop> interruption) {
        Workshop shop = sample.workshop(1);
        shop.upload(sample.file(), 25_000);

        interruption.accept(shop);

        assertFailed(shop.last(), ErrorCode.UPDATE_FAILED, "The gateway stopped");
        UpdateView update = shop.update(sample.file());
        shop.assertRuns(update, sample.application());
        assertThat(shop.device.firmwareBytesReceived()).isLessThan(update.bytesTotal() + 8192);
    }

    @ParameterizedTest
    @MethodSource("io.gattway.firmware.Sample#all")
    void aDeviceThatStaysAwayFailsItAfterTheStallTimeout(Sample sample) {
        Workshop shop = sample.workshop(1, "firmware.stall-timeout=1m");
        shop.upload(sample.file(), MIDWAY);
        shop.device.setInRange(false);

        shop.rig.pass(ofSeconds(55));
        assertThat(shop.last().state()).isEqualTo(UpdateState.CONNECTING);
        shop.rig.pass(ofSeconds(25));

        assertThat(shop.last().problem().detail()).contains("no progress for 60s");
        assertThat(shop.status().update()).isEqualTo(shop.last());
        shop.assertAtRest();
    }

    @Test
    void anAbsentDeviceFailsThePut() {
        Workshop shop = Sample.SMP.workshop(1);
        shop.device.setInRange(false);

        assertThat(shop.refusalOf(Sample.SMP.file()).code()).isEqualTo(ErrorCode.DEVICE_NOT_FOUND);
        shop.assertAtRest();
    }

    @Test
    void aFileForTheOtherProtocolIsRefusedWithNothingWritten() {
        Workshop shop = Sample.SMP.workshop(1);
        List<SimulatedDevice.Request> requests = new ArrayList<>();
        shop.device.onRequest(requests::add);

        assertThat(shop.refusalOf(Sample.NORDIC.file()).detail())
                .contains("The file is a Nordic DFU zip", "The device has MCUmgr SMP");
        assertThat(requests).noneMatch(request -> request.kind() == SimulatedDevice.Request.Kind.WRITE);
    }

    @Test
    void aRefusedFileIsNeitherKeptNorCounted() {
        Workshop shop = Sample.SMP.workshop(1);
        UpdateView done = shop.update(Sample.SMP.file());

        shop.refusalOf(Sample.NORDIC.file());
        assertThat(shop.firmware
                        .meters
                        .get("gattway.firmware.updates")
                        .tag("outcome", "failed")
                        .counters())
                .allMatch(counter -> counter.count() == 0);
        shop.restart();

        assertThat(shop.last()).isEqualTo(done);
    }

    @Test
    void theNumberOfUpdatesIsBounded() {
        Workshop shop = Sample.SMP.workshop(1, "firmware.max-updates=1");
        shop.rig.addGadget(0x20, Workshop.firmware("smp", ""));
        Mono<FirmwareStatus> second = shop.put(Rig.addressOf(0x20), Sample.SMP.file(), UpdateMode.TEST_AND_CONFIRM);
        shop.upload(Sample.SMP.file(), 1);

        assertThat(shop.rig.failureOf(second).code()).isEqualTo(ErrorCode.LIMIT_REACHED);

        shop.end();
        shop.rig.await(second);
        assertThat(shop.endAt(Rig.addressOf(0x20)).state()).isEqualTo(UpdateState.DONE);
    }

    @Test
    void eventsAndMetricsTellOfIt() {
        Workshop shop = Sample.SMP.workshop(1);
        Listener events = shop.rig.watch(EventType.FIRMWARE);
        shop.upload(Sample.SMP.file(), MIDWAY);
        shop.device.dropLink();
        shop.end();

        List<Payload.Firmware> told = events.payloads(Payload.Firmware.class);
        assertThat(Flux.fromIterable(told)
                        .map(event -> Text.of(event.state()))
                        .distinctUntilChanged()
                        .toIterable())
                .containsExactly(
                        "connecting", "uploading", "connecting", "uploading", "restarting", "confirming", "done");
        assertThat(told).extracting(Payload.Firmware::bytesSent).isSorted().endsWith((long)
                Sample.SMP.file().length());
        MeterRegistry meters = shop.firmware.meters;
        assertThat(meters.counter("gattway.firmware.updates", "protocol", "smp", "outcome", "done")
                        .count())
                .isOne();
        assertThat(meters.counter("gattway.firmware.resumes").count()).isOne();
    }
}
