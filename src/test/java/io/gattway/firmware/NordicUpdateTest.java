package io.gattway.firmware;

import static io.gattway.firmware.Workshop.DEVICE;
import static io.gattway.firmware.Workshop.NEXT;
import static io.gattway.firmware.Workshop.assertFailed;
import static io.gattway.testing.FirmwareFiles.application;
import static io.gattway.testing.FirmwareFiles.nordicZip;
import static io.gattway.testing.FirmwareFiles.random;
import static io.gattway.testing.FirmwareFiles.softDevice;
import static io.gattway.testing.FirmwareFiles.softDeviceAndBootloader;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.CallOptions;
import io.gattway.device.DeviceFilter;
import io.gattway.events.UpdateState;
import io.gattway.firmware.smp.UpdateMode;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.FirmwareFiles.Part;
import io.gattway.testing.FirmwareRig;
import io.gattway.testing.Fixtures;
import io.gattway.testing.MemoryUpdates;
import io.gattway.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NordicUpdateTest {

    private static final Part APPLICATION = application(2, 20_003, 1);
    private static final Bytes FILE = nordicZip(APPLICATION);
    private static final String NEIGHBOUR_IN_BOOTLOADER = Workshop.firmware("nordic-dfu", "startInBootloader: true");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "setName: false",
                "replyOnEntry: false",
                "repeatedExecute: true",
                "eraseTime: 1s",
                "bootTime: 30s"
            })
    void eachKindOfDeviceEndsWithTheApplication(String options) {
        Workshop shop = Workshop.nordic(options);

        shop.assertRuns(shop.update(FILE), APPLICATION.firmware());

        assertThat(shop.rig.await(shop.read())).isEqualTo("55");
        shop.assertAtRest();
    }

    @ParameterizedTest
    @ValueSource(ints = {23, 65, 185, 247, 517})
    void anyMtuWillDo(int mtu) {
        var shop = new Workshop(1, "mtu: " + mtu + "\n" + Workshop.firmware("nordic-dfu", ""));

        shop.assertRuns(shop.update(FILE), APPLICATION.firmware());

        assertThat(shop.device.firmwareBytesReceived())
                .isEqualTo(APPLICATION.firmware().length());
    }

    @Test
    void aBondedDeviceMustBePairedAndKeepsItsAddress() {
        Workshop shop = Workshop.nordic("bonded: true");
        SimulatedDevice neighbour = shop.rig.addGadget(0x11);
        assertThat(shop.refusalOf(FILE).code()).isEqualTo(ErrorCode.PAIRING_REQUIRED);

        shop.pair();

        shop.assertRuns(shop.update(FILE), APPLICATION.firmware());
        assertThat(shop.rig.await(shop.read())).isEqualTo("55");
        assertThat(neighbour.connectAttempts()).isZero();
    }

    @Test
    void theLastByteOfTheAddressWrapsWithNoCarry() {
        Workshop shop = Workshop.nordic("");
        SimulatedDevice last = shop.rig.addGadget(0xff, Workshop.firmware("nordic-dfu", ""));

        shop.rig.await(shop.put(Rig.addressOf(0xff), FILE, UpdateMode.TEST_AND_CONFIRM));

        assertThat(shop.endAt(Rig.addressOf(0xff)).state()).isEqualTo(UpdateState.DONE);
        assertThat(last.runningImage()).isEqualTo(APPLICATION.firmware());
    }

    @Test
    void aNeighbourAtTheNextAddressStopsTheUpdateBeforeItBegins() {
        Workshop shop = Workshop.nordic("");
        SimulatedDevice neighbour = shop.rig.addGadget(0x11);

        assertThat(shop.refusalOf(FILE).detail()).contains("Another device has the address " + NEXT);

        assertThat(neighbour.connectAttempts()).isZero();
        assertThat(shop.device.isInBootloader()).isFalse();
    }

    /** The device at 10 has its bootloader at 11, and so has a neighbour whose bootloader keeps its own address. */
    @Test
    void aBootloaderThatTurnsUpAtTheNextAddressLaterGetsNothing() {
        Workshop shop = Workshop.nordic("bootTime: 10s");
        shop.rig.await(shop.put(FILE));
        shop.device.setInRange(false);
        SimulatedDevice neighbour = shop.rig.addGadget(0x11, NEIGHBOUR_IN_BOOTLOADER.replace("}", ", bonded: true}"));

        assertFailed(shop.end(), ErrorCode.DEVICE_NOT_FOUND, "cannot be shown to be the bootloader");

        assertThat(neighbour.connectAttempts()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void aNeighbourThatAnswersTheConnectInTheBootloadersPlaceGetsNothing(int seed) {
        Workshop shop = Sample.NORDIC.workshop(seed);
        shop.rig.await(shop.put(FILE));
        SimulatedDevice neighbour = shop.rig.addGadget(0x11, NEIGHBOUR_IN_BOOTLOADER.replace("}", ", bonded: true}"));
        List<SimulatedDevice.Request> requests = new ArrayList<>();
        neighbour.onRequest(requests::add);

        shop.end();

        assertThat(requests).allMatch(request -> request.kind() == SimulatedDevice.Request.Kind.READ);
    }

    @Test
    void aSlowNeighbourThatHasBeenHeardLatelyStopsTheUpdateToo() {
        Workshop shop = Workshop.nordic("");
        shop.rig.addSlowGadget(0x11, "10s");
        shop.rig.await(shop.rig.gateway.devices().list(DeviceFilter.ANY, ofSeconds(11)));

        assertThat(shop.refusalOf(FILE).detail()).contains("Another device has the address " + NEXT);
    }

    @Test
    void aNeighbourThatIsBeingUpdatedStopsTheUpdateBeforeItBegins() {
        Workshop shop = Workshop.nordic("");
        SimulatedDevice neighbour = shop.rig.addGadget(0x11, Workshop.firmware("nordic-dfu", ""));
        shop.rig.await(shop.put(NEXT, nordicZip(application(2, 400_000, 1)), UpdateMode.TEST_AND_CONFIRM));
        shop.rig.passUntil(() -> neighbour.firmwareBytesReceived() > 200_000);

        assertThat(shop.refusalOf(FILE).detail()).contains("Another device has the address " + NEXT);
        assertThat(shop.device.isInBootloader()).isFalse();
    }

    @Test
    void theBootloadersAddressIsBusyAndDoesNotNameItsDevice() {
        Workshop shop = Workshop.nordic("");
        shop.upload(FILE, 1);

        assertThat(List.of(shop.rig.read(NEXT, "2a00", CallOptions.DEFAULT), shop.firmware.updates.cancel(NEXT)))
                .extracting(call -> shop.rig.failureOf(call).detail())
                .allSatisfy(detail -> assertThat(detail).contains("bootloader").doesNotContain(DEVICE));
    }

    @Test
    void anOldRecordDoesNotMakeARefusedPackageCountAsInstalled() {
        Workshop shop = Workshop.nordic("");
        shop.upload(FILE, APPLICATION.firmware().length());
        shop.rig.passUntil(() -> shop.last().state() == UpdateState.RESTARTING);
        shop.cancel();
        shop.rig.pass(ofSeconds(10));
        // A fresh record, as another gateway has, keeps the old one as it is.
        var other = new FirmwareRig(shop.rig.loop, shop.rig.gateway, new MemoryUpdates());
        shop.rig.await(other.uploading(
                nordicZip(application(9, 1000, 2)).toArray(),
                newer -> other.updates.start(DEVICE, newer, UpdateMode.TEST_AND_CONFIRM, ofSeconds(30))));
        shop.rig.pass(ofMinutes(1));

        assertFailed(shop.update(FILE), ErrorCode.UPDATE_FAILED, "version");
    }

    @Test
    void aBootloaderTakesTheFileAtItsOwnAddress() {
        Workshop shop = Workshop.nordic("startInBootloader: true");

        shop.rig.await(shop.put(NEXT, FILE, UpdateMode.TEST_AND_CONFIRM));
        UpdateView update = shop.endAt(NEXT);
        shop.rig.pass(ofSeconds(10));

        shop.assertRuns(update, APPLICATION.firmware());
    }

    @ParameterizedTest
    @CsvSource({"7, false", "8, false", "7, true", "8, true"})
    void theSoftDeviceAndTheBootloaderGoFirst(int major, boolean bonded) {
        Workshop shop = Workshop.nordic("softDevice: 0x101, bonded: " + bonded);
        if (bonded) {
            shop.pair();
        }
        Bytes softDevice = softDevice(major, 12_000, 2);
        Bytes bootloader = random(5000, 3);

        UpdateView update = shop.update(nordicZip(APPLICATION, softDeviceAndBootloader(2, softDevice, bootloader)));

        shop.assertRuns(update, APPLICATION.firmware());
        assertThat(shop.device.runningImages()).containsExactly(APPLICATION.firmware(), softDevice, bootloader);
        assertThat(update.detail()).isNull();
    }

    @Test
    void aPackageWithNoApplicationWarnsOfWhereThatMayLeaveTheDevice() {
        Workshop shop = Workshop.nordic("softDevice: 0x101");

        UpdateView update =
                shop.update(nordicZip(softDeviceAndBootloader(2, softDevice(8, 12_000, 2), random(5000, 3))));

        assertThat(update.state()).isEqualTo(UpdateState.DONE);
        assertThat(update.detail()).contains("waits in its bootloader");
        assertThat(shop.device.isInBootloader()).isTrue();
    }

    @Test
    void aSoftDeviceThatTheDeviceHasIsPassedOverAndTheResultSaysSo() {
        Workshop shop = Workshop.nordic("softDevice: 0x124");

        UpdateView update = shop.update(
                nordicZip(APPLICATION, softDeviceAndBootloader(2, softDevice(7, 12_000, 2), random(5000, 3))));

        shop.assertRuns(update, APPLICATION.firmware());
        assertThat(update.detail()).contains("softdevice_bootloader");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            version: 3          | version
            hardwareVersion: 51 | hardware
            softDevice: 0x99    | SoftDevice
            slotSize: 16384     | room
            """)
    void aRefusedPackageLeavesTheDeviceInItsApplication(String options, String cause) {
        Workshop shop = Workshop.nordic(options);

        assertFailed(shop.update(FILE), ErrorCode.UPDATE_FAILED, cause);

        assertThat(shop.rig.await(shop.read())).isEqualTo("55");
        shop.assertAtRest();
    }

    @Test
    void aLostLinkCostsOneObjectAtMost() {
        Workshop shop = Workshop.nordic("");
        shop.upload(FILE, 15_000);
        shop.device.dropLink();

        UpdateView update = shop.end();

        shop.assertRuns(update, APPLICATION.firmware());
        assertThat(update.resumes()).isOne();
        assertThat(shop.device.firmwareBytesReceived())
                .isLessThanOrEqualTo(APPLICATION.firmware().length() + 4096);
    }

    @Test
    void anObjectWithLostBytesIsSentAgain() {
        Workshop shop = Workshop.nordic("");
        shop.upload(FILE, 5000);
        shop.device.loseNextCommands(2);

        shop.assertRuns(shop.end(), APPLICATION.firmware());
    }

    @Test
    void aBootloaderThatLosesEverythingIsGivenUp() {
        Workshop shop = Workshop.nordic("");
        shop.upload(FILE, 5000);
        shop.device.loseNextCommands(Integer.MAX_VALUE);

        assertFailed(shop.end(), ErrorCode.UPDATE_FAILED, "CRC");
    }

    @Test
    void testOnlyIsRefusedBeforeTheDeviceIsTouched() {
        Workshop shop = Workshop.nordic("");

        assertThat(shop.rig
                        .failureOf(shop.put(DEVICE, FILE, UpdateMode.TEST_ONLY))
                        .code())
                .isEqualTo(ErrorCode.INVALID_REQUEST);
        assertThat(shop.device.connectAttempts()).isZero();
    }

    @Test
    void aLegacyDeviceIsRefusedByName() {
        Workshop shop = Workshop.nordic("");
        shop.rig.radio.add(Fixtures.device("""
                address: AA:00:00:00:00:20
                services:
                  - uuid: 00001530-1212-efde-1523-785feabcd123
                    characteristics: [{uuid: 00001531-1212-efde-1523-785feabcd123, properties: [write, notify]}]
                """));

        GattException refusal = shop.rig.failureOf(shop.put(Rig.addressOf(0x20), FILE, UpdateMode.TEST_AND_CONFIRM));

        assertThat(refusal.code()).isEqualTo(ErrorCode.OPERATION_NOT_SUPPORTED);
        assertThat(refusal.detail()).contains("Legacy DFU");
    }
}
