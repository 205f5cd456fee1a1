package io.gattway.cli.doctor;

import static java.util.Objects.requireNonNullElse;

import io.gattway.radio.bluez.BusProbe;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs all the checks of this machine's Bluetooth. */
public final class Doctor {

    private static final String SYSTEM_BUS = "unix:path=/run/dbus/system_bus_socket";

    private Doctor() {}

    /** With no address it asks the system bus. The timeout is for each answer. */
    public static List<Finding> examine(@Nullable String busAddress, Path rfkill, Duration timeout) {
        String address = requireNonNullElse(busAddress, SYSTEM_BUS);
        var diagnosis = new Diagnosis(address, address.equals(SYSTEM_BUS), System.getProperty("user.name"));
        return diagnosis.of(BusProbe.ask(address, timeout), Rfkill.check(rfkill));
    }
}
