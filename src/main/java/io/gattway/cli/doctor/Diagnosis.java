package io.gattway.cli.doctor;

import io.gattway.gatt.Text;
import io.gattway.radio.bluez.BusReport;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns what the bus said into findings. A check that an earlier fault prevents is listed as skipped. */
record Diagnosis(String address, boolean isSystemBus, String user) {

    private static final String BUS = "bus";
    private static final String DAEMON = "bluetoothd";
    private static final String PERMISSIONS = "permissions";
    private static final String VERSION = "version";
    private static final String ADAPTER = "adapter";

    /** Before it, a write's mode cannot be chosen. */
    private static final BusReport.Version OLDEST = new BusReport.Version(5, 51);

    private static final BusReport.Version FIRST_WITH_MTU = new BusReport.Version(5, 62);
    private static final String UPGRADE = "sudo apt install --only-upgrade bluez";

    List<Finding> of(BusReport report, List<Finding> rfkill) {
        List<Finding> findings = new ArrayList<>();
        if (report instanceof BusReport.NoBus noBus) {
            findings.add(busFault(address, noBus));
        } else if (report instanceof BusReport.NoBusInList list) {
            list.entries().forEach(entry -> findings.add(busFault(entry.address(), entry.fault())));
        } else {
            findings.add(Finding.ok(BUS, "Connected to " + address + "."));
            findings.addAll(daemon(report));
        }
        for (String check : List.of(DAEMON, PERMISSIONS, VERSION, ADAPTER)) {
            if (findings.stream().noneMatch(finding -> finding.check().equals(check))) {
                findings.add(Finding.skipped(check, "Mend the fault above first."));
            }
        }
        // A block keeps an adapter off, so it is the one to mend first.
        findings.addAll(findings.stream().map(Finding::check).toList().indexOf(ADAPTER), rfkill);
        return findings;
    }

    private Finding busFault(String entry, BusReport.NoBus noBus) {
        String restart = isSystemBus ? "sudo systemctl restart dbus" : "unset DBUS_SYSTEM_BUS_ADDRESS";
        String advice = isSystemBus ? "" : " Start that bus, or use the system's:";
        return switch (noBus.cause()) {
            case BAD_ADDRESS ->
                Finding.fault(
                        BUS,
                        "%s is not a unix:path= address that can be used: %s."
                                .formatted(Text.quote(entry), noBus.detail()),
                        restart);
            case NO_SOCKET ->
                Finding.fault(
                        BUS,
                        "There is no socket at " + entry + "."
                                + (isSystemBus ? " A container needs -v /run/dbus:/run/dbus:ro. Elsewhere:" : advice),
                        isSystemBus ? "sudo systemctl start dbus" : restart);
            case NO_ACCESS ->
                Finding.fault(
                        BUS,
                        "The user %s may not open %s.".formatted(user, entry),
                        "sudo chmod a+rw " + quoted(noBus.detail()));
            case NO_ANSWER ->
                Finding.fault(BUS, "No bus answers at %s (%s).%s".formatted(entry, noBus.detail(), advice), restart);
            case REFUSED ->
                Finding.fault(
                        BUS,
                        "The bus at %s does not admit this user: %s. Rootless Podman needs --userns=keep-id:uid=65534,gid=65534. The host's log may say more:"
                                .formatted(entry, noBus.detail()),
                        "sudo journalctl -b -u dbus -u dbus-broker");
        };
    }

    private List<Finding> daemon(BusReport report) {
        Finding running = Finding.ok(DAEMON, "It is running.");
        if (report instanceof BusReport.Running bluez) {
            List<Finding> findings = new ArrayList<>();
            findings.add(running);
            findings.add(Finding.ok(PERMISSIONS, "The user " + user + " may call BlueZ."));
            findings.add(version(bluez.version()));
            bluez.adapters().forEach(adapter -> findings.add(power(adapter)));
            if (bluez.adapters().isEmpty()) {
                findings.add(Finding.fault(
                        ADAPTER,
                        "BlueZ has no adapter. Plug one in, or look for a missing driver or firmware:",
                        "sudo dmesg | grep -i bluetooth"));
            }
            return findings;
        }
        if (report instanceof BusReport.Denied) {
            return List.of(
                    running,
                    Finding.fault(
                            PERMISSIONS,
                            "The bus does not let the user " + user + " call BlueZ. Join its group, and log in again:",
                            "sudo usermod -aG bluetooth " + quoted(user)));
        }
        return List.of(
                report instanceof BusReport.Silent silent
                        ? Finding.fault(
                                DAEMON,
                                "It does not answer (" + silent.detail() + ").",
                                "sudo systemctl restart bluetooth")
                        : Finding.fault(
                                DAEMON,
                                "It is not running. It comes in the package bluez.",
                                "sudo systemctl enable --now bluetooth"));
    }

    private static Finding version(BusReport.@Nullable Version version) {
        if (version == null) {
            return Finding.skipped(VERSION, "No adapter tells it. Try 'bluetoothctl --version'.");
        }
        if (version.isBefore(OLDEST)) {
            return Finding.fault(
                    VERSION,
                    "BlueZ %s cannot choose a write's mode. That takes %s, and perhaps a newer system."
                            .formatted(version, OLDEST),
                    UPGRADE);
        }
        return version.isBefore(FIRST_WITH_MTU)
                ? new Finding(
                        VERSION,
                        Finding.Status.WARNING,
                        "BlueZ %s does not tell the MTU, so a packet carries 20 bytes. %s does."
                                .formatted(version, FIRST_WITH_MTU),
                        UPGRADE)
                : Finding.ok(VERSION, "BlueZ " + version + ".");
    }

    private static Finding power(BusReport.Adapter adapter) {
        String subject = adapter.name() + " (" + adapter.address() + ")";
        // bluetoothctl's "power on" reaches only the default adapter.
        return adapter.powered()
                ? Finding.ok(ADAPTER, subject + " is on.")
                : Finding.fault(
                        ADAPTER,
                        subject + " is off.",
                        "dbus-send --system --print-reply --dest=org.bluez /org/bluez/" + adapter.name()
                                + " org.freedesktop.DBus.Properties.Set string:org.bluez.Adapter1 string:Powered variant:boolean:true");
    }

    private static String quoted(String word) {
        return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
