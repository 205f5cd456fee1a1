package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.contract.Fleet.Adapter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.ZipFile;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import tools.jackson.databind.JsonNode;

/** Firmware updates of fleet.py's devices, which share no code with the gateway. Each test has its own adapter. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BluezFirmwareIT implements UsesSensors {

    private static final int SIZE = 30_000;
    private static final int CUT = 21_000;

    @TempDir
    private static Path folder;

    private final Vm vm = new Vm();
    private final Fleet fleet = new Fleet(vm);

    @BeforeAll
    void start() throws IOException {
        vm.startGateway(List.of(Fleet.nextAdapters(), "--gattway.firmware.max-updates=5"));
    }

    @AfterAll
    void stop() {
        try (fleet) {
            vm.close();
        }
    }

    @Override
    public Client client() {
        return vm.client();
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void anSmpUploadResumesAfterACutAndASubscriptionFollowsTheNewTable() throws Exception {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = add(adapter, "firmware=smp cut=" + CUT);
            try (Inbox counter = counter(sensor)) {
                assertCounts(sensor, counter);

                assertResumed(sensor, update(sensor, "1.1.0", "bin", ""));

                assertThat(sensor.show("confirmed").asBoolean()).isTrue();
                assertCountsAgain(sensor, counter);
            }
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void smallSmpBuffersAreNotOverrunAndAnImageOnTestIsReverted() throws Exception {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = add(adapter, "firmware=smp buffer=384");

            update(sensor, "1.2.0", "bin", "&mode=test-only");

            assertThat(sensor.show("overruns").asInt()).isZero();
            assertThat(sensor.show("confirmed").asBoolean()).isFalse();
            sensor.order("restart");
            eventually(() -> assertThat(client().get(sensor.path() + "/firmware")
                            .json()
                            .path("version")
                            .asString(""))
                    .isEqualTo("1.0.0"));
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aNordicUploadResumesAfterACutAndASubscriptionFollowsTheNewTable() throws Exception {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = add(adapter, "firmware=nordic cut=" + CUT);
            try (Inbox counter = counter(sensor)) {
                assertCounts(sensor, counter);

                assertResumed(sensor, update(sensor, "2", "zip", ""));

                assertCountsAgain(sensor, counter);
            }
        }
    }

    /** By the second, BlueZ has the bootloader's table and its old name. */
    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aHeldNordicDeviceIsUpdatedTwiceAndConnectedAgain() throws Exception {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = add(adapter, "firmware=nordic");
            client().send("PATCH", sensor.path(), "{'keepConnected':true}").expect(200);

            update(sensor, "3", "zip", "");
            update(sensor, "4", "zip", "");

            // The update's own link would not be made again.
            int links = sensor.links();
            sensor.order("drop");
            eventually(() -> assertThat(sensor.links()).isGreaterThan(links));
            assertThat(readPatiently(sensor.characteristic("ffc1"))).isEqualTo("34");
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aBondedNordicDeviceChangesItsTableTwiceAtOneAddress() throws Exception {
        try (Adapter adapter = fleet.plug("")) {
            Sensor sensor = add(adapter, "firmware=nordic bonded=1");
            adapter.bond(sensor);

            update(sensor, "5", "zip", "");

            assertThat(readPatiently(sensor.characteristic("ffc1"))).isEqualTo("35");
            assertReads(sensor);
        }
    }

    /** The next address is left to its bootloader. */
    private synchronized Sensor add(Adapter adapter, String options) {
        Sensor sensor = adapter.add(options);
        adapter.add("asleep=1");
        return sensor;
    }

    /** Gives the finished update, once the device runs the right bytes. */
    private JsonNode update(Sensor sensor, String version, String suffix, String query) throws Exception {
        Path file = folder.resolve(version + "." + suffix);
        Process maker = new ProcessBuilder("tools/demo-firmware", version, file.toString(), "--size=" + SIZE).start();
        assertThat(maker.waitFor()).isZero();

        client().send("PUT", sensor.path() + "/firmware" + PATIENTLY + query, Files.readAllBytes(file))
                .expect(202);
        JsonNode update = Awaitility.await()
                .atMost(Client.PATIENCE)
                .pollInterval(Duration.ofMillis(250))
                .until(() -> client().get(sensor.path() + "/firmware/update").json(), status -> status.has("endedAt"));

        assertThat(update.get("state").asString()).as("%s", update).isEqualTo("done");
        assertThat(sensor.show("version").asString()).isEqualTo(version);
        assertThat(sensor.show("sha256").asString())
                .isEqualTo(HexFormat.of()
                        .formatHex(MessageDigest.getInstance("SHA-256").digest(firmwareIn(file))));
        return update;
    }

    private static byte[] firmwareIn(Path file) throws IOException {
        if (file.toString().endsWith(".bin")) {
            return Files.readAllBytes(file);
        }
        try (var zip = new ZipFile(file.toFile());
                InputStream application = zip.getInputStream(zip.getEntry("app.bin"))) {
            return application.readAllBytes();
        }
    }

    private static void assertResumed(Sensor sensor, JsonNode update) {
        assertThat(update.get("resumes").asInt()).as("%s", update).isPositive();
        assertThat(sensor.show("received").asInt()).as("bytes on the air").isLessThan(SIZE + CUT / 2);
    }

    /** The new firmware has moved the counter's handle. */
    private static void assertCountsAgain(Sensor sensor, Inbox counter) {
        int next = sensor.show("sent").asInt();
        while (Integer.parseInt(counter.skipTo("notification").get("hex").asString(), 16) < next) {
            // Values from before the update.
        }
    }
}
