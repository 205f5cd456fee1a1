package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar's doctor on real BlueZ, with one fault at a time. */
class BluezDoctorIT {

    private final Vm vm = new Vm();

    @Test
    void aHealthyMachineHasNoFault() throws IOException {
        String version = vm.shell("bluetoothd --version").strip();
        assertThat(version).matches("5\\.\\d+");
        assertThat(doctor(0))
                .contains(
                        "ok bus",
                        "ok bluetoothd",
                        "ok permissions",
                        "ok version BlueZ " + version,
                        "hci0 (00:AA:01:00:00:00) is on",
                        "hci1 (00:AA:01:01:00:01) is on")
                .doesNotContain("FAULT", "DEBUG", "INFO", "SLF4J");
    }

    @Test
    void anAdapterThatIsOffStaysOffUntilTheGivenCommandIsRun() throws IOException {
        vm.shell(
                "dbus-send --system --print-reply --dest=org.bluez /org/bluez/hci1 org.freedesktop.DBus.Properties.Set string:org.bluez.Adapter1 string:Powered variant:boolean:false");
        String report = doctor(11);
        assertThat(report).contains("ok adapter hci0", "FAULT adapter hci1 (00:AA:01:01:00:01) is off");
        assertThat(doctor(11)).isEqualTo(report);
        vm.shell(report.lines()
                .filter(line -> line.startsWith(" $ "))
                .findFirst()
                .orElseThrow()
                .substring(3));
        doctor(0);
    }

    @Test
    void aFrozenDaemonDoesNotHangIt() throws IOException {
        String pid = vm.shell("pidof bluetoothd").strip();
        vm.shell("kill -STOP " + pid);
        try {
            assertThat(doctor(11))
                    .contains("ok bus", "FAULT bluetoothd It does not answer", "systemctl restart bluetooth");
        } finally {
            vm.shell("kill -CONT " + pid);
        }
    }

    @Test
    void aPolicyThatKeepsTheUserOutIsNamed() throws IOException {
        String reload =
                "dbus-send --system --print-reply --dest=org.freedesktop.DBus / org.freedesktop.DBus.ReloadConfig";
        vm.shell("""
                mount -t tmpfs tmp /etc/dbus-1
                echo '<busconfig><policy context="mandatory"><deny send_destination="org.bluez"/></policy></busconfig>' > /etc/dbus-1/system-local.conf
                """ + reload);
        try {
            assertThat(doctor(11)).contains("ok bluetoothd", "FAULT permissions", "usermod -aG bluetooth");
        } finally {
            vm.shell("umount /etc/dbus-1; " + reload);
        }
    }

    @Test
    void aBusWithNoDaemonIsNamed(@TempDir Path folder) throws IOException {
        Process bus = new ProcessBuilder(
                        "dbus-daemon", "--session", "--print-address", "--address=unix:path=" + folder.resolve("bus"))
                .start();
        try {
            assertThat(doctor(bus.inputReader(UTF_8).readLine(), 11))
                    .contains("ok bus", "FAULT bluetoothd It is not running", "enable --now bluetooth");
        } finally {
            bus.destroy();
        }
    }

    private static String doctor(int exit) throws IOException {
        return doctor(System.getenv("DBUS_SYSTEM_BUS_ADDRESS"), exit);
    }

    /** Gives all that it prints, with single spaces. */
    private static String doctor(String bus, int exit) throws IOException {
        var builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-jar",
                        "target/gattway.jar",
                        "doctor")
                .redirectErrorStream(true);
        builder.environment().put("DBUS_SYSTEM_BUS_ADDRESS", bus);
        Process doctor = builder.start();
        try {
            assertThat(doctor.onExit()).succeedsWithin(Client.PATIENCE);
            String output = new String(doctor.getInputStream().readAllBytes(), UTF_8);
            assertThat(doctor.exitValue()).as(output).isEqualTo(exit);
            return output.replaceAll(" +", " ");
        } finally {
            doctor.destroy();
        }
    }
}
