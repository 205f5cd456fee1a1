package io.gattway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.cli.model.JsonTrees;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The faults that need no BlueZ to show. BluezDoctorIT has the others. */
class DoctorTest {

    @TempDir
    Path folder;

    private Shell.Run doctor(String address) {
        return new Shell("ftp://unused")
                .set("DBUS_SYSTEM_BUS_ADDRESS", address)
                .withRfkill(folder.resolve("rfkill"))
                .run("doctor --json --timeout 200ms")
                .expect(11);
    }

    private void addSwitch(String entry, String type, String name, int soft, int hard) throws IOException {
        Path directory = Files.createDirectories(folder.resolve("rfkill").resolve(entry));
        for (var file :
                Map.of("type", type, "name", name, "soft", soft, "hard", hard).entrySet()) {
            Files.writeString(directory.resolve(file.getKey()), file.getValue() + "\n");
        }
    }

    @Test
    void withNoBusTheRestIsSkipped() {
        Shell.Run run = doctor("unix:path=" + folder.resolve("bus"));
        assertThat(run.column("check"))
                .containsExactly("bus", "bluetoothd", "permissions", "version", "rfkill", "adapter");
        assertThat(run.column("status"))
                .containsExactly("fault", "skipped", "skipped", "skipped", "skipped", "skipped");
        assertThat(run.column("detail").get(0)).contains("no socket", folder.toString());
    }

    @Test
    void anAddressThatTheGatewayCannotUseIsNamed() {
        assertThat(doctor("nonsense").column("detail").get(0)).contains("'nonsense' is not a unix:path= address");
    }

    @Test
    void eachEntryOfAListGetsItsOwnFinding() {
        Shell.Run run = doctor("tcp:;unix:path=" + folder.resolve("bus") + ";unix:path=" + folder.resolve("%z"));
        assertThat(run.column("check")).startsWith("bus", "bus", "bus", "bluetoothd");
        assertThat(run.column("detail").get(0)).contains("'tcp' is not supported");
        assertThat(run.column("detail").get(1)).contains("no socket").doesNotContain("tcp");
        assertThat(run.column("detail").get(2)).contains("two hex digits");
    }

    @Test
    void aSilentOrDeadSocketDoesNotHangIt() throws IOException {
        Path socket = folder.resolve("bus");
        try (ServerSocketChannel silent = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            silent.bind(UnixDomainSocketAddress.of(socket));
            assertThat(doctor("unix:path=" + socket).column("detail").get(0)).contains("No answer within 200ms");
        }
        assertThat(doctor("unix:path=" + socket).column("detail").get(0)).contains("No bus answers");
    }

    @Test
    void blockedSwitchesAreFoundWithNoBus() throws IOException {
        addSwitch("rfkill0", "wlan", "phy0", 1, 0);
        addSwitch("rfkill1", "bluetooth", "hci0", 0, 0);
        addSwitch("rfkill2", "bluetooth", "hci1", 1, 0);
        addSwitch("rfkill3", "bluetooth", "hci2", 1, 1);
        assertThat(doctor("nonsense").objects())
                .filteredOn(finding -> finding.get("check").asString().equals("rfkill"))
                .map(finding -> JsonTrees.text(finding, "status") + " " + JsonTrees.text(finding, "fix"))
                .containsExactly("ok ", "fault sudo rfkill unblock bluetooth", "fault rfkill list bluetooth");
    }
}
