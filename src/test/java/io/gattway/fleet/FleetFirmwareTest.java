package io.gattway.fleet;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.events.Payload;
import io.gattway.events.UpdateState;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.FirmwareFiles;
import io.gattway.testing.Listener;
import io.gattway.testing.Rig;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class FleetFirmwareTest {

    private static final String DEVICE = Rig.addressOf(0x10);
    private static final Bytes IMAGE =
            FirmwareFiles.mcuboot("1.1.0", 150_000, 1).bytes();

    private final Building building = new Building(1);
    private final FleetGateway attic = building.attic;

    @Test
    void anyGatewayTakesTheFileAndTheOwnerRunsTheUpdate() {
        SimulatedDevice device = upload("smp", IMAGE);
        Listener events = building.events(building.hall, "'types':'firmware'");

        assertThat(building.ownersOf(DEVICE)).containsExactly("cellar");
        for (FleetGateway entry : building.all) {
            assertThat(updateAt(entry).get("state").asString()).isEqualTo("uploading");
            assertThat(building.failureOf(entry.read(DEVICE + "/characteristics/fff1", ""))
                            .code())
                    .isEqualTo(ErrorCode.DEVICE_BUSY);
            assertThat(building.failureOf(entry.putFirmware(DEVICE, IMAGE.toArray(), ""))
                            .code())
                    .isEqualTo(ErrorCode.DEVICE_BUSY);
        }

        assertDone(device, IMAGE);
        assertThat(events.payloads(Payload.Firmware.class))
                .last()
                .extracting(Payload.Firmware::state)
                .isEqualTo(UpdateState.DONE);
        building.pass(ofMinutes(5));
        JsonNode status = building.await(attic.json("getFirmware", DEVICE, ""));
        assertThat(status.get("version").asString()).isEqualTo("1.1.0");
        assertThat(status.at("/update/state").asString()).isEqualTo("done");
    }

    @Test
    void aNordicBootloaderIsTheOwnersTooThoughOthersHearIt() {
        FirmwareFiles.Part part = FirmwareFiles.application(2, 50_000, 1);
        SimulatedDevice device = upload("nordic-dfu", FirmwareFiles.nordicZip(part));

        assertThat(building.failureOf(attic.json("listServices", Rig.addressOf(0x11), ""))
                        .code())
                .isEqualTo(ErrorCode.DEVICE_BUSY);
        assertDone(device, part.firmware());
    }

    @Test
    void anotherGatewayCancelsIt() {
        upload("smp", IMAGE);

        building.await(building.hall.call("cancelFirmwareUpdate", DEVICE, "", null, FleetGateway.ADMIN));

        assertThat(updateAt(attic).at("/problem/code").asString()).isEqualTo("cancelled");
    }

    @Test
    void whenTheOwnerDiesANewPutResumesThroughAnother() {
        SimulatedDevice device = upload("smp", IMAGE);
        building.unplug(building.cellar);
        building.pass(ofSeconds(20));

        building.await(attic.putFirmware(DEVICE, IMAGE.toArray(), ""));

        assertDone(device, IMAGE);
        assertThat(device.firmwareBytesReceived()).isLessThan(IMAGE.length() + 10_000);
    }

    @Test
    void anOwnerThatCannotBeAskedIsNotTakenToHaveNoUpdate() {
        upload("smp", IMAGE);
        building.clientOf(attic).isCutOff = true;

        for (int round = 0; round < 3; round++) {
            assertThat(List.of("getFirmwareUpdate", "cancelFirmwareUpdate"))
                    .extracting(
                            id -> building.failureOf(attic.json(id, DEVICE, "")).code())
                    .isSubsetOf(ErrorCode.LINK_LOST, ErrorCode.TIMEOUT, ErrorCode.FLEET_UNAVAILABLE);
            building.pass(ofSeconds(5));
        }
    }

    @Test
    void itGoesOnWhileNatsIsAway() {
        SimulatedDevice device = upload("smp", IMAGE);
        building.all.forEach(gateway -> building.clientOf(gateway).isCutOff = true);
        building.pass(ofMinutes(1));
        building.all.forEach(gateway -> building.clientOf(gateway).isCutOff = false);
        building.pass(ofSeconds(20));

        assertDone(device, IMAGE);
    }

    private SimulatedDevice upload(String protocol, Bytes file) {
        SimulatedDevice device = building.addGadget(0x10, "firmware: {protocol: " + protocol + "}");
        building.await(attic.putFirmware(DEVICE, file.toArray(), ""));
        building.passUntil(() -> device.firmwareBytesReceived() > 20_000);
        return device;
    }

    private JsonNode updateAt(FleetGateway entry) {
        return building.await(entry.json("getFirmwareUpdate", DEVICE, ""));
    }

    private void assertDone(SimulatedDevice device, Bytes application) {
        while (!updateAt(attic).has("endedAt")) {
            building.pass(ofSeconds(1));
        }
        assertThat(updateAt(attic).get("state").asString())
                .as("%s", updateAt(attic))
                .isEqualTo("done");
        assertThat(device.runningImage().sha256()).isEqualTo(application.sha256());
    }
}
