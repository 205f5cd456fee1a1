package io.gattway.publishing;

import io.gattway.codec.field.FieldInfo.Role;
import io.gattway.device.DeviceConfig;
import io.gattway.device.DeviceObservation;
import io.gattway.device.ObservedDevice;
import io.gattway.device.Report;
import io.gattway.gatt.DeviceAddress;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which devices the user wants on MQTT. */
public final class Selection {

    public enum Choice {
        /** By its setting {@code publish}, or by the list. */
        CHOSEN,
        /** Only if it turns out to be a sensor. */
        IF_SENSOR,
        NOT_CHOSEN
    }

    private final DeviceObservation gateway;
    private final boolean allSensors;
    private final DeviceList listed;

    public Selection(DeviceObservation gateway, Wanted wanted) {
        this.gateway = gateway;
        this.allSensors = wanted.allSensors();
        this.listed = new DeviceList(gateway, wanted.devices());
    }

    public Choice of(DeviceAddress device) {
        DeviceConfig config = gateway.settingsOf(device);
        if (config.publish() != null) {
            return config.publish() ? Choice.CHOSEN : Choice.NOT_CHOSEN;
        }
        if (listed.contains(device)) {
            return Choice.CHOSEN;
        }
        return allSensors ? Choice.IF_SENSOR : Choice.NOT_CHOSEN;
    }

    public @Nullable String aliasOf(DeviceAddress device) {
        return gateway.settingsOf(device).settings().alias();
    }

    /** Whether pairing has revealed another address behind this one. */
    public boolean isSuperseded(DeviceAddress address) {
        return !gateway.identityOf(address).equals(address);
    }

    /** All that may be chosen before they are heard. */
    public Stream<DeviceAddress> candidates() {
        return Stream.concat(listed.byAddress(), gateway.devicesWithSettings().stream());
    }

    /** Whether the report shows a sensor that the switch for all of them takes. This is asked for every passer-by. */
    public boolean showsSensor(ObservedDevice device, Report report) {
        return allSensors
                && report.origin().equals(Report.BROADCAST)
                && !report.fields().isEmpty()
                && !device.hasPrivateAddress()
                && report.fields().entrySet().stream()
                        .filter(field -> field.getValue() != null)
                        .map(field -> report.source()
                                .describe(field.getKey(), field.getValue())
                                .role())
                        .anyMatch(role -> role == Role.STATE || role == Role.EVENT);
    }
}
