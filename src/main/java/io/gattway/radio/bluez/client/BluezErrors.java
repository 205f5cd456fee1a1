package io.gattway.radio.bluez.client;

import io.gattway.gatt.Att;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Text;
import io.gattway.radio.ConnectFault;
import io.gattway.radio.LinkFailures;
import io.gattway.radio.LinkLoss;
import io.gattway.radio.Peer;
import io.gattway.radio.bluez.dbus.BusError;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Translates between BlueZ's errors and the API's. */
public final class BluezErrors {

    private static final Pattern ATT_CODE = Pattern.compile("ATT error: 0x(\\p{XDigit}{2})");

    private BluezErrors() {}

    public static GattException ofAdapter(String adapter, BusError error) {
        String remedy = switch (error.kind()) {
            case "NotReady" -> "It is not powered.";
            case "AccessDenied" -> "The bus policy does not let this user call BlueZ.";
            default -> "Check 'rfkill list' and the log of bluetoothd.";
        };
        return ErrorCode.ADAPTER_UNAVAILABLE.because(
                "BlueZ refused on %s with %s. %s".formatted(adapter, describe(error), remedy));
    }

    public static GattException ofConnect(Peer peer, BusError error, ConnectFault fault) {
        if (error.kind().equals("NotReady")
                || error.kind().equals("AccessDenied")
                || error.text().contains("not-powered")) {
            return ofAdapter(peer.adapter(), error);
        }
        String advice = fault instanceof ConnectFault.Busy
                ? "Another program may be connecting to it."
                : fault instanceof ConnectFault.Dropped dropped
                        ? "The link came up and ended at once. "
                                + dropped.loss().explanation()
                        : "Check that it is in range and accepts connections.";
        return fault.markOn(ErrorCode.DEVICE_UNREACHABLE
                .because("Connecting to %s failed with %s. %s".formatted(peer.address(), describe(error), advice))
                .asTransient());
    }

    public static GattException forgotten(Peer peer) {
        return ErrorCode.DEVICE_NOT_FOUND
                .because("BlueZ has forgotten %s. Check that it is on and in range.".formatted(peer.address()))
                .asTransient();
    }

    /** Whether a Connect has met another one to the same device. */
    public static boolean isBusy(BusError error) {
        return error.kind().equals("InProgress") || error.text().contains("already in progress");
    }

    /** Takes the name in a Disconnected signal. */
    public static LinkLoss lossNamed(String reason) {
        return switch (reason) {
            case "org.bluez.Reason.Timeout" -> LinkLoss.TIMEOUT;
            case "org.bluez.Reason.Remote" -> LinkLoss.REMOTE;
            case "org.bluez.Reason.Local" -> LinkLoss.LOCAL;
            case "org.bluez.Reason.Suspend" -> LinkLoss.SUSPEND;
            case "org.bluez.Reason.Authentication" -> LinkLoss.AUTHENTICATION;
            default -> LinkLoss.OTHER;
        };
    }

    /** Whether a request could not be sent for want of an ATT channel. */
    public static boolean isChannelClosed(BusError error) {
        return error.text().equalsIgnoreCase("Not connected")
                || error.text().equals("No ATT transport")
                || error.text().equals("Failed to send read request");
    }

    /** BlueZ reports a link that dies under a request as if the device had answered 0x0e. */
    public static boolean mayBeLinkLoss(BusError error) {
        return attCode(error).equals(Optional.of(Att.UNLIKELY_ERROR));
    }

    public static GattException ofOperation(BusError error) {
        if (mayBeLinkLoss(error)) {
            return Att.refusal(Att.UNLIKELY_ERROR).with(Outcome.UNKNOWN).asTransient();
        }
        return attCode(error).map(Att::refusal).orElseGet(() -> ofStack(error));
    }

    private static Optional<Integer> attCode(BusError error) {
        Matcher printed = ATT_CODE.matcher(error.text());
        if (printed.find()) {
            return Optional.of(HexFormat.fromHexDigits(printed.group(1)));
        }
        return Optional.ofNullable(
                switch (error.text()) {
                    case "Read not permitted" -> Att.READ_NOT_PERMITTED;
                    case "Write not permitted" -> Att.WRITE_NOT_PERMITTED;
                    case "Not paired" -> Att.INSUFFICIENT_AUTHENTICATION;
                    case "Operation is not supported" -> Att.REQUEST_NOT_SUPPORTED;
                    case "Invalid offset" -> Att.INVALID_OFFSET;
                    case "Invalid Length" -> Att.INVALID_LENGTH;
                    case "Operation Not Authorized" -> Att.INSUFFICIENT_AUTHORIZATION;
                    default -> null;
                });
    }

    private static GattException ofStack(BusError error) {
        if (isChannelClosed(error) || error.text().startsWith("Failed to")) {
            return LinkFailures.lost(Outcome.NOT_SENT);
        }
        if (error.text().equals("Bad address")) {
            return ErrorCode.ATT_ERROR
                    .because("The device echoed other bytes than were sent, so the reliable write was cancelled.")
                    .with(Outcome.REJECTED);
        }
        return switch (error.kind()) {
            case "UnknownObject", "UnknownMethod" -> LinkFailures.tableChanged();
            case "InProgress" ->
                ErrorCode.DEVICE_UNREACHABLE
                        .because("Another program is using this attribute. Try again.")
                        .with(Outcome.NOT_SENT)
                        .asTransient();
            case "NotPermitted" ->
                ErrorCode.OPERATION_NOT_SUPPORTED
                        .because("BlueZ refused with %s. Another program may have claimed the attribute."
                                .formatted(describe(error)))
                        .with(Outcome.NOT_SENT);
            case "NoReply" ->
                ErrorCode.TIMEOUT
                        .because("BlueZ did not answer. Check the log of bluetoothd.")
                        .with(Outcome.UNKNOWN);
            case "NotSent", "ServiceUnknown", "LimitsExceeded" ->
                ErrorCode.ADAPTER_UNAVAILABLE
                        .because("BlueZ could not be called: %s.".formatted(describe(error)))
                        .with(Outcome.NOT_SENT)
                        .asTransient();
            default ->
                ErrorCode.DEVICE_UNREACHABLE
                        .because("BlueZ failed with %s.".formatted(describe(error)))
                        .with(Outcome.UNKNOWN);
        };
    }

    /** The error that makes BlueZ answer a central with this code, or with 0x0e if there is none. */
    public static BusError standingFor(int attCode) {
        String kind = switch (attCode) {
            case Att.READ_NOT_PERMITTED, Att.WRITE_NOT_PERMITTED -> "NotPermitted";
            case Att.REQUEST_NOT_SUPPORTED -> "NotSupported";
            case Att.INVALID_OFFSET -> "InvalidOffset";
            case Att.INSUFFICIENT_AUTHORIZATION -> "NotAuthorized";
            case Att.INVALID_LENGTH -> "InvalidValueLength";
            case Att.IN_PROGRESS -> "InProgress";
            default -> Att.isApplicationError(attCode) ? "Failed" : "Unlikely";
        };
        return new BusError("org.bluez.Error." + kind, "0x%02x".formatted(attCode));
    }

    public static String describe(BusError error) {
        return error.kind() + " " + Text.quote(error.text());
    }
}
