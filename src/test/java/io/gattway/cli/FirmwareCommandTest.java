package io.gattway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.contract.RunningGateway;
import io.gattway.testing.FirmwareFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The command {@code firmware} against a whole gateway, with the devices in resources/updatable. */
class FirmwareCommandTest {

    private static final String ADMIN = "an-admin-secret-of-some-length";
    private static final String WRITER = "a-writer-secret-of-some-length";
    private static final String QUICK = "AA:00:00:00:00:71";
    private static final String SLOW = "AA:00:00:00:00:72";
    private static final String PLAIN = "AA:00:00:00:00:73";

    private static RunningGateway gateway;

    @TempDir
    Path directory;

    @BeforeAll
    static void start() {
        gateway = new RunningGateway(
                "--logging.level.root=error",
                "--gattway.radio=simulated",
                "--gattway.simulator.devices=src/test/resources/updatable",
                "--gattway.firmware.max-size=1MB",
                "--gattway.firmware.max-updates=1",
                "--gattway.tokens[0].scope=admin",
                "--gattway.tokens[0].secret=" + ADMIN,
                "--gattway.tokens[1].scope=write",
                "--gattway.tokens[1].secret=" + WRITER);
    }

    @AfterAll
    static void stop() {
        gateway.close();
    }

    private static Shell shell(String token) {
        return new Shell("http://127.0.0.1:" + gateway.client().port()).set("GATTWAY_TOKEN", token);
    }

    private static Shell.Run firmware(String... words) {
        return shell(ADMIN).run("firmware", words);
    }

    private String file(byte[] content) throws IOException {
        return Files.write(Files.createTempFile(directory, "app", ".bin"), content)
                .toString();
    }

    private String image(String version, int size) throws IOException {
        return file(FirmwareFiles.mcuboot(version, size, 1).bytes().toArray());
    }

    @Test
    void devicesAreUpdatedInTurnUntilOneFails() throws IOException {
        Shell.Run run = firmware(QUICK, PLAIN, SLOW, image("2.0.0", 2000)).expect(7);
        assertThat(run.out()).isEqualTo(QUICK + " is updated, and runs 2.0.0.\n");
        assertThat(run.err().lines()).endsWith("Updated: " + QUICK, "Stopped at: " + PLAIN, "Not tried: " + SLOW);
        assertThat(firmware(SLOW).expect(0).out()).containsPattern("Version +1.0.0");
        assertThat(firmware(QUICK).expect(0).out())
                .containsPattern("Protocol +smp\nVersion +2.0.0\nLast update +done")
                .containsPattern("0 +0 +2.0.0 +\\p{XDigit}{16} +active, confirmed");

        run = firmware("--json", "--mode=test-only", QUICK, PLAIN, image("3.0.0", 2000))
                .expect(7);
        assertThat(run.column("device")).containsExactly(QUICK);
        assertThat(run.column("version")).containsExactly("3.0.0");
        assertThat(run.objects().get(0).at("/images/0/confirmed").asBoolean()).isFalse();
        JsonNode problem = JsonMapper.shared().readTree(run.err());
        assertThat(problem.at("/done/0").asString()).isEqualTo(QUICK);
        assertThat(problem.get("device").asString()).isEqualTo(PLAIN);
    }

    @Test
    void aRunningUpdateIsFollowedAndCancelled() throws IOException {
        String image = image("2.0.0", 900_000);
        Shell.Run update = firmware(SLOW, image).awaitErr("uploading");
        Shell.Run follower = firmware(SLOW).awaitErr("uploading");
        assertThat(shell(ADMIN).run("write " + SLOW + " 2a19 01").expect(9).err())
                .contains("device-busy", "not-sent");
        assertThat(firmware(QUICK, image).expect(9).err()).contains("limit-reached");

        assertThat(firmware("--cancel", SLOW).expect(0).out()).contains("is cancelled");
        assertThat(update.expect(12).err()).contains("(cancelled)");
        follower.expect(12);
        assertThat(firmware("--cancel", SLOW).expect(0).out()).startsWith("No update");
    }

    @Test
    void aRefusalBeforeTheFileIsShownAsItself() throws IOException {
        String large = file(new byte[16 << 20]);
        assertThat(shell("wrong").run("firmware", QUICK, large).expect(4).err()).contains("unauthenticated");
        assertThat(shell(WRITER).run("firmware", QUICK, large).expect(4).err()).contains("admin");
        assertThat(firmware(QUICK, large).expect(2).err()).contains("gattway.firmware.max-size");
    }

    @Test
    void aWrongFileAndAWrongDeviceAreNamed() throws IOException {
        assertThat(firmware(QUICK, file(new byte[0])).expect(2).err()).contains("is empty");
        assertThat(firmware(QUICK, file(new byte[100])).expect(2).err()).contains("MCUboot");
        assertThat(firmware(PLAIN).expect(7).err()).contains("SMP");
    }
}
