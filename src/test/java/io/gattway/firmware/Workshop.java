package io.gattway.firmware;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.CallOptions;
import io.gattway.events.UpdateState;
import io.gattway.firmware.smp.UpdateMode;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.FirmwareRig;
import io.gattway.testing.MemoryUpdates;
import io.gattway.testing.Mortal;
import io.gattway.testing.Rig;
import reactor.core.publisher.Mono;

/** A gateway in virtual time with one device that takes firmware. The address after the device's is free. */
final class Workshop {

    static final String DEVICE = Rig.addressOf(0x10);
    static final String NEXT = Rig.addressOf(0x11);

    final Rig rig;
    final SimulatedDevice device;
    FirmwareRig firmware;

    private final MemoryUpdates store = new MemoryUpdates();
    private final String[] settings;
    private Mortal life;

    /** {@code lines} are added to the file of the device. */
    Workshop(long seed, String lines, String... settings) {
        this.rig = new Rig(seed);
        this.device = rig.addGadget(0x10, lines);
        this.settings = settings;
        startUpdates();
    }

    static Workshop smp(String options, String... settings) {
        return new Workshop(1, firmware("smp", options), settings);
    }

    static Workshop nordic(String options, String... settings) {
        return new Workshop(1, firmware("nordic-dfu", options), settings);
    }

    static String firmware(String protocol, String options) {
        return "firmware: {protocol: %s, %s}\n".formatted(protocol, options);
    }

    private void startUpdates() {
        life = new Mortal();
        firmware = new FirmwareRig(rig.loop, rig.gateway, life.wrap(UpdateStore.class, store), settings);
    }

    /** As on BlueZ, the links stay up. */
    void killAndRestart() {
        life.kill();
        rig.killAndRestart();
        startUpdates();
    }

    void restart() {
        rig.restart();
        startUpdates();
    }

    Mono<FirmwareStatus> put(String address, Bytes file, UpdateMode mode) {
        return firmware.uploading(
                file.toArray(), upload -> firmware.updates.start(address, upload, mode, ofSeconds(30)));
    }

    Mono<FirmwareStatus> put(Bytes file) {
        return put(DEVICE, file, UpdateMode.TEST_AND_CONFIRM);
    }

    GattException refusalOf(Bytes file) {
        return rig.failureOf(put(file));
    }

    /** Starts an update, and lets it run until the device has so many bytes. */
    void upload(Bytes file, int bytes) {
        rig.await(put(file));
        rig.passUntil(() -> device.firmwareBytesReceived() >= bytes);
    }

    UpdateView update(Bytes file) {
        return update(file, UpdateMode.TEST_AND_CONFIRM);
    }

    UpdateView update(Bytes file, UpdateMode mode) {
        rig.await(put(DEVICE, file, mode));
        return end();
    }

    UpdateView last() {
        return rig.await(firmware.updates.last(DEVICE));
    }

    UpdateView end() {
        return endAt(DEVICE);
    }

    UpdateView endAt(String address) {
        rig.passUntil(() -> rig.await(firmware.updates.last(address)).state().hasEnded());
        return rig.await(firmware.updates.last(address));
    }

    void pair() {
        rig.await(rig.gateway.pairing().pair(DEVICE, null, CallOptions.DEFAULT));
    }

    void cancel() {
        rig.await(firmware.updates.cancel(DEVICE));
    }

    FirmwareStatus status() {
        return rig.await(firmware.updates.status(DEVICE, CallOptions.DEFAULT));
    }

    Mono<String> read() {
        return rig.read(DEVICE, "fff5", CallOptions.DEFAULT);
    }

    void assertRuns(UpdateView update, Bytes application) {
        assertThat(update.problem()).isNull();
        assertThat(update.state()).isEqualTo(UpdateState.DONE);
        assertThat(update.bytesSent()).isEqualTo(update.bytesTotal());
        assertThat(device.runningImage().sha256()).isEqualTo(application.sha256());
        assertThat(device.isInBootloader()).isFalse();
    }

    static void assertFailed(UpdateView update, ErrorCode code, String... words) {
        assertThat(update.state()).isEqualTo(UpdateState.FAILED);
        assertThat(update.problem().detail()).contains(words);
        assertThat(update.problem().code()).isEqualTo(code);
    }

    void assertAtRest() {
        rig.assertAtRest();
        assertThat(firmware.meters.get("gattway.firmware.running").gauge().value())
                .isZero();
        assertThat(firmware.memory.used()).as("memory of files").isZero();
    }
}
