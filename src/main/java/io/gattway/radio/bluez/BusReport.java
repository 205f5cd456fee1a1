package io.gattway.radio.bluez;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** How far a {@link BusProbe} came. */
public sealed interface BusReport {

    /** The detail is the socket's path for {@code NO_ACCESS}, empty for {@code NO_SOCKET}, and else what went wrong. */
    record NoBus(Cause cause, String detail) implements BusReport {
        public enum Cause {
            BAD_ADDRESS,
            NO_SOCKET,
            NO_ACCESS,
            NO_ANSWER,
            REFUSED
        }
    }

    /** The address has several entries, and none leads to a bus. */
    record NoBusInList(List<Entry> entries) implements BusReport {
        public record Entry(String address, NoBus fault) {}
    }

    /** The bus answers, and bluetoothd is not on it. */
    record NotRunning() implements BusReport {}

    /** The bus's policy keeps this user from bluetoothd. */
    record Denied() implements BusReport {}

    /** bluetoothd is on the bus, and gives no usable answer. */
    record Silent(String detail) implements BusReport {}

    /** bluetoothd answers. Its version is absent if no adapter tells it. */
    record Running(@Nullable Version version, List<Adapter> adapters) implements BusReport {}

    record Adapter(String name, String address, boolean powered) {}

    record Version(int major, int minor) {

        public boolean isBefore(Version other) {
            return major == other.major ? minor < other.minor : major < other.major;
        }

        @Override
        public String toString() {
            return major + "." + minor;
        }
    }
}
