package io.gattway.firmware;

import static io.gattway.firmware.Workshop.assertFailed;
import static io.gattway.testing.FirmwareFiles.mcuboot;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.CallOptions;
import io.gattway.device.Step;
import io.gattway.events.UpdateState;
import io.gattway.firmware.smp.UpdateMode;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.testing.FirmwareFiles;
import io.gattway.testing.FirmwareFiles.Digest;
import io.gattway.testing.FirmwareFiles.Image;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SmpUpdateTest {

    private static final Image IMAGE = mcuboot("1.1.0", 20_003, 1);
    private static final Bytes FILE = IMAGE.bytes();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "bufferSize: 384",
                "bufferCount: 2",
                "reassembly: false",
                "parameters: false, bootloaderInfo: false, imageCheck: false, smpVersion: 1, reassembly: false",
                "alignment: 4",
                "eraseTime: 40s",
                "writeTime: 500ms",
                "bootTime: 100s",
                "mode: overwrite",
                "mode: direct-xip",
                "mode: direct-xip, bootloaderInfo: false"
            })
    void eachKindOfDeviceEndsWithTheImageConfirmed(String options) {
        Workshop shop = Workshop.smp(options);

        shop.assertRuns(shop.update(FILE), FILE);

        assertThat(shop.device.isConfirmed()).isTrue();
        assertThat(shop.status().version()).isEqualTo("1.1.0");
        shop.assertAtRest();
    }

    @ParameterizedTest
    @ValueSource(ints = {23, 65, 185, 247, 517})
    void anyMtuWillDo(int mtu) {
        var shop = new Workshop(1, "mtu: " + mtu + "\n" + Workshop.firmware("smp", ""));

        shop.assertRuns(shop.update(FILE), FILE);

        assertThat(shop.device.firmwareBytesReceived()).isEqualTo(FILE.length());
    }

    @ParameterizedTest
    @EnumSource(Digest.class)
    void anImageIsMarkedByTheDigestInItsTrailer(Digest digest) {
        Workshop shop = Workshop.smp("");
        Image image = mcuboot("2.0.0", 3000, 2, digest, true);

        shop.assertRuns(shop.update(image.bytes()), image.bytes());

        assertThat(shop.status().images().get(0).hash()).isEqualTo(image.hash());
    }

    @Test
    void moreBuffersMeanMoreRequestsInFlight() {
        assertThat(timeOfUpload("bufferSize: 384, bufferCount: 4"))
                .isLessThan(timeOfUpload("bufferSize: 384, bufferCount: 2"));
    }

    private static Duration timeOfUpload(String options) {
        UpdateView update = Workshop.smp(options).update(FILE);
        assertThat(update.state()).isEqualTo(UpdateState.DONE);
        return Duration.between(update.startedAt(), update.endedAt());
    }

    @Test
    void anImageThatCrashesIsNeverConfirmed() {
        Workshop shop = Workshop.smp("");
        Bytes old = shop.device.runningImage();
        shop.device.crashWhenRunning(FILE);

        assertFailed(shop.update(FILE), ErrorCode.UPDATE_FAILED, "runs version '1.0.0'", "keeps its firmware");

        assertThat(shop.device.runningImage()).isEqualTo(old);
        shop.assertAtRest();
    }

    @Test
    void aBootloaderThatRefusesAnOlderImageFailsTheUpdate() {
        Workshop shop = Workshop.smp("version: 2.0.0, preventDowngrade: true");

        assertFailed(shop.update(FILE), ErrorCode.UPDATE_FAILED, "runs version '2.0.0'", "older version");
    }

    @Test
    void anImageThatIsLargerThanTheSlotFailsWithTheDevicesReason() {
        assertFailed(Workshop.smp("slotSize: 16384").update(FILE), ErrorCode.UPDATE_FAILED, "large");
    }

    @Test
    void aTestedImageIsConfirmedLaterWithNoUpload() {
        Workshop shop = Workshop.smp("");

        UpdateView tested = shop.update(FILE, UpdateMode.TEST_ONLY);
        shop.assertRuns(tested, FILE);
        assertThat(tested.detail()).contains("unconfirmed");
        assertThat(shop.device.isConfirmed()).isFalse();
        assertThat(shop.refusalOf(mcuboot("1.2.0", 1000, 2).bytes()).detail()).contains("no free slot");

        shop.assertRuns(shop.update(FILE), FILE);
        assertThat(shop.device.isConfirmed()).isTrue();
        assertThat(shop.device.firmwareBytesReceived()).isEqualTo(FILE.length());
    }

    @Test
    void aDeviceThatCannotTestAnImageIsNeverSaidToHaveDoneSo() {
        Workshop telling = Workshop.smp("mode: direct-xip");
        assertFailed(telling.update(FILE, UpdateMode.TEST_ONLY), ErrorCode.UPDATE_FAILED, "no mode=test-only");
        assertThat(telling.device.firmwareBytesReceived()).isZero();

        Workshop silent = Workshop.smp("mode: direct-xip, bootloaderInfo: false");
        assertThat(silent.update(FILE, UpdateMode.TEST_ONLY).detail()).contains("runs for good");
    }

    @Test
    void theManualsRestartTakesATestedImageBack() {
        Workshop shop = Workshop.smp("");
        shop.update(FILE, UpdateMode.TEST_ONLY);

        var restart =
                new Step.Write(Rig.path("da2e7828-fbce-4e01-ae9e-261174997c48"), Bytes.parseHex("0a00000100000005a0"));
        shop.rig.await(shop.rig.gateway.attributes().write(Workshop.DEVICE, restart, CallOptions.DEFAULT));
        shop.rig.pass(ofSeconds(20));

        assertThat(shop.status().version()).isEqualTo("1.0.0");
    }

    @Test
    void confirmFirstSuitsFirmwareThatHasNoSmp() {
        Workshop shop = Workshop.smp("");
        shop.device.actAsWhenRunning(
                FILE, Fixtures.device(Fixtures.resource("gadget.yaml").replace(Rig.GADGET, Workshop.DEVICE)));

        UpdateView update = shop.update(FILE, UpdateMode.CONFIRM_FIRST);

        shop.assertRuns(update, FILE);
        assertThat(update.detail()).contains("no longer has MCUmgr SMP");
        assertThat(shop.device.isConfirmed()).isTrue();
    }

    @Test
    void firmwareThatRunsAlreadyIsNotSent() {
        Workshop shop = Workshop.smp("");
        shop.update(FILE);

        assertThat(shop.update(FILE).detail()).contains("already");
        assertThat(shop.device.firmwareBytesReceived()).isEqualTo(FILE.length());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            images: 2, confirmAnyImage: true | TEST_AND_CONFIRM
            images: 2                        | CONFIRM_FIRST
            networkCore: true                | CONFIRM_FIRST
            """)
    void allImagesOfAZipAreInstalled(String options, UpdateMode mode) {
        Workshop shop = Workshop.smp(options);
        Image second = mcuboot("1.1.0", 5000, 2);

        UpdateView update = shop.update(FirmwareFiles.connectSdkZip(IMAGE, second), mode);

        shop.assertRuns(update, FILE);
        assertThat(shop.device.runningImages()).containsExactly(FILE, second.bytes());
        assertThat(shop.device.isConfirmed()).isTrue();
        assertThat(update.bytesTotal()).isEqualTo(FILE.length() + second.bytes().length());
    }

    @Test
    void aDeviceThatWillNotConfirmItsSecondImageIsNotLeftHalfConfirmed() {
        Workshop shop = Workshop.smp("images: 2");
        List<Bytes> old = shop.device.runningImages();

        UpdateView update = shop.update(FirmwareFiles.connectSdkZip(IMAGE, mcuboot("1.1.0", 5000, 2)));
        shop.device.powerCycle();
        shop.rig.pass(ofSeconds(10));

        assertFailed(update, ErrorCode.UPDATE_FAILED, "confirm-first");
        assertThat(shop.device.runningImages()).isEqualTo(old);
    }

    @Test
    void paddingIsNotSent() {
        Workshop shop = Workshop.smp("");

        shop.assertRuns(shop.update(FILE.concat(Bytes.parseHex("ff".repeat(5000)))), FILE);
    }

    @Test
    void aLostLinkCostsOnlyTheRequestsInFlight() {
        Workshop shop = Workshop.smp("bufferSize: 384");
        shop.upload(FILE, 15_000);
        shop.device.dropLink();

        UpdateView update = shop.end();

        shop.assertRuns(update, FILE);
        assertThat(update.resumes()).isOne();
        assertThat(shop.device.firmwareBytesReceived()).isLessThan(FILE.length() + 4 * 384);
    }

    @Test
    void lostPacketsAreSentAgain() {
        Workshop shop = Workshop.smp("");
        shop.upload(FILE, 5000);
        shop.device.loseNextCommands(1);

        shop.assertRuns(shop.end(), FILE);
    }

    @Test
    void aDeviceThatKeepsForgettingTheUploadIsGivenUp() {
        Workshop shop = Workshop.smp("");
        shop.rig.await(shop.put(FILE));

        while (!shop.last().state().hasEnded()) {
            long next = shop.device.firmwareBytesReceived() + 10_000;
            shop.rig.passUntil(() -> shop.device.firmwareBytesReceived() >= next
                    || shop.last().state().hasEnded());
            shop.device.powerCycle();
        }

        assertFailed(shop.last(), ErrorCode.UPDATE_FAILED, "10 times over");
    }
}
