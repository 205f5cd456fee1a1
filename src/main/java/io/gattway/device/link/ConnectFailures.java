package io.gattway.device.link;

import io.gattway.device.adapter.Adapter;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.radio.LinkLoss;
import java.time.Duration;

/** Why there is no link, in words that name the likely cause and the remedy. */
public final class ConnectFailures {

    private static final String CHECK_DEVICE = "Check that it is on, in range, and not connected to something else.";
    private static final String OTHERS_LINK =
            "Another program has opened the link or uses it, so the gateway leaves it up. To end it and discover afresh, send DELETE to the device's /connection.";

    private ConnectFailures() {}

    public static GattException shuttingDown() {
        return ErrorCode.ADAPTER_UNAVAILABLE.because("The gateway is shutting down. Try again when it is back.");
    }

    static GattException notFound(DeviceAddress device, Duration searched) {
        return ErrorCode.DEVICE_NOT_FOUND.because(
                "%s was not heard within %s. %s".formatted(device, Text.of(searched), CHECK_DEVICE));
    }

    static GattException noAnswer(DeviceAddress device) {
        return ErrorCode.DEVICE_UNREACHABLE.because("%s does not answer. %s".formatted(device, CHECK_DEVICE));
    }

    static GattException stillConnecting(DeviceAddress device, Duration timeout) {
        return ErrorCode.TIMEOUT.because(
                "%s was still connecting after %s. Check that it is in range, or allow more with timeout=."
                        .formatted(device, Text.of(timeout)));
    }

    static GattException notConnecting(DeviceAddress device, Adapter adapter) {
        return ErrorCode.DEVICE_UNREACHABLE.because(
                "%s advertises, but %s does not connect to it. Check that it accepts connections."
                        .formatted(device, adapter.name()));
    }

    static GattException advertisesTooSlowly(DeviceAddress device, Duration interval) {
        return ErrorCode.DEVICE_UNREACHABLE.because(
                "%s advertises only about every %d s, and Linux 6.1 gives up a connection after 4 s, which is the likely cause. Make the device advertise more often, use Linux 6.12 or later, or set 'Autoconnecttimeout = 16000' under [LE] in /etc/bluetooth/main.conf."
                        .formatted(device, interval.plusMillis(500).toSeconds()));
    }

    static GattException controllerFull(DeviceAddress device, Adapter adapter) {
        return ErrorCode.LIMIT_REACHED.because(
                "%s advertises, but %s does not connect to it. Its controller is probably full, with %d links. Release one, or add an adapter. If there is room, the device accepts no connections."
                        .formatted(device, adapter.name(), adapter.links().size()));
    }

    static GattException allHeld(Adapter adapter) {
        return ErrorCode.LIMIT_REACHED.because(
                "All %d links of %s are held. Release one, add an adapter, or raise gattway.links.max-per-adapter."
                        .formatted(adapter.links().size(), adapter.name()));
    }

    static GattException noTable(DeviceAddress device, LinkLoss loss) {
        return ErrorCode.DEVICE_UNREACHABLE
                .because("%s connected, but its services could not be discovered. %s"
                        .formatted(device, loss.explanation()))
                .asTransient();
    }

    static GattException noTableOnOthersLink(DeviceAddress device) {
        return ErrorCode.DEVICE_UNREACHABLE.because(
                "%s is connected, but its services could not be discovered. The link may be over Bluetooth Classic. %s"
                        .formatted(device, OTHERS_LINK));
    }

    static GattException partialTableOnOthersLink(DeviceAddress device) {
        return ErrorCode.DEVICE_UNREACHABLE.because(
                "%s is connected, but its table looks partial, so a path might name the wrong attribute. %s"
                        .formatted(device, OTHERS_LINK));
    }

    static GattException namingCentral(GattException failure, Adapter adapter) {
        return failure.adding(
                "A central is connected to a peripheral hosted on %s, and some controllers cannot connect out meanwhile. Pin the peripheral to an adapter of its own."
                        .formatted(adapter.name()));
    }

    static DisconnectReason reasonFor(GattException failure) {
        return switch (failure.code()) {
            case ADAPTER_UNAVAILABLE -> DisconnectReason.ADAPTER_UNAVAILABLE;
            case DEVICE_NOT_FOUND -> DisconnectReason.DEVICE_NOT_FOUND;
            case PAIRING_FAILED -> DisconnectReason.STALE_BOND;
            case PAIRING_REQUIRED -> DisconnectReason.PAIRING_REFUSED;
            case LIMIT_REACHED -> DisconnectReason.LIMIT_REACHED;
            default -> DisconnectReason.DEVICE_UNREACHABLE;
        };
    }
}
