package io.gattway.cli.doctor;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Checks the kernel's Bluetooth kill switches. */
final class Rfkill {

    private static final String CHECK = "rfkill";

    private Rfkill() {}

    static List<Finding> check(Path directory) {
        List<Finding> findings = new ArrayList<>();
        try (Stream<Path> switches = Files.exists(directory) ? Files.list(directory) : Stream.empty()) {
            for (Path entry : switches.sorted().toList()) {
                if (read(entry, "type").equals("bluetooth")) {
                    findings.add(checkSwitch(entry));
                }
            }
        } catch (IOException e) {
            findings.add(Finding.skipped(CHECK, "Cannot read " + e.getMessage() + "."));
        }
        return findings.isEmpty()
                ? List.of(Finding.skipped(CHECK, "No Bluetooth switch is in " + directory + "."))
                : findings;
    }

    private static Finding checkSwitch(Path entry) throws IOException {
        String name = read(entry, "name");
        if (read(entry, "hard").equals("1")) {
            return Finding.fault(
                    CHECK,
                    name
                            + " is blocked by hardware, which no command undoes. Turn on its switch, or enable it in the firmware's setup, and check:",
                    "rfkill list bluetooth");
        }
        return read(entry, "soft").equals("1")
                ? Finding.fault(CHECK, name + " is blocked.", "sudo rfkill unblock bluetooth")
                : Finding.ok(CHECK, name + " is not blocked.");
    }

    private static String read(Path entry, String file) throws IOException {
        return Files.readString(entry.resolve(file)).strip();
    }
}
