package io.gattway.events;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gattway.codec.Meaning;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.PromptKind;
import org.jspecify.annotations.Nullable;

/** What an event says. Each record's components are the event's JSON fields. */
@JsonInclude(Include.NON_NULL)
public sealed interface Payload {

    EventType type();

    /** The device that it is about, if any. */
    default @Nullable DeviceAddress device() {
        return null;
    }

    record Subscribed(DeviceAddress device, String path) implements Payload {
        @Override
        public EventType type() {
            return EventType.SUBSCRIBED;
        }
    }

    record Notification(
            DeviceAddress device,
            String path,
            Bytes hex,
            @JsonUnwrapped Meaning meaning) implements Payload {
        @Override
        public EventType type() {
            return EventType.NOTIFICATION;
        }
    }

    record Advertised(
            DeviceAddress device,
            String adapter,
            @JsonUnwrapped Advertisement report,
            @Nullable String company,
            @JsonUnwrapped Meaning meaning)
            implements Payload {
        @Override
        public EventType type() {
            return EventType.ADVERTISEMENT;
        }
    }

    record ConnectionChanged(
            DeviceAddress device,
            LinkState state,
            @Nullable DisconnectReason reason,
            @Nullable String adapter) implements Payload {
        @Override
        public EventType type() {
            return EventType.CONNECTION;
        }
    }

    /** Events were lost for this client. {@code missed} counts them where that is known. */
    record Gap(Cause reason, @Nullable Long missed) implements Payload {

        public enum Cause {
            SLOW_CLIENT,
            ID_EXPIRED,
            MESSAGE_TOO_LONG,
            MESSAGE_INCOMPLETE
        }

        @Override
        public EventType type() {
            return EventType.GAP;
        }
    }

    /** A write has ended well. It tells the length only, as values may be secret. */
    record Written(DeviceAddress device, String path, int bytes) implements Payload {
        @Override
        public EventType type() {
            return EventType.WRITTEN;
        }
    }

    record Progress(DeviceAddress device, String path, int bytesSent, int bytesTotal) implements Payload {
        @Override
        public EventType type() {
            return EventType.PROGRESS;
        }
    }

    record ServicesChanged(DeviceAddress device, String layout) implements Payload {
        @Override
        public EventType type() {
            return EventType.SERVICES_CHANGED;
        }
    }

    record AdapterChanged(String name, DeviceAddress address, boolean present, boolean powered, boolean scanning)
            implements Payload {
        @Override
        public EventType type() {
            return EventType.ADAPTER;
        }
    }

    /** A step in a device's pairing. A prompt has its request's id, its kind, and perhaps a passkey to show. */
    record Pairing(
            DeviceAddress device,
            State state,
            @Nullable String request,
            @Nullable PromptKind kind,
            @Nullable String passkey,
            @Nullable DeviceAddress identity)
            implements Payload {

        public enum State {
            PROMPT,
            PAIRED,
            FAILED,
            REFUSED,
            IDENTIFIED,
            UNPAIRED
        }

        public static Pairing of(DeviceAddress device, State state) {
            return new Pairing(device, state, null, null, null, null);
        }

        @Override
        public EventType type() {
            return EventType.PAIRING;
        }
    }

    /** A device has come near, or gone. The signal is the smoothed one, where that was the cause. */
    record PresenceChanged(
            DeviceAddress device, Move state, @Nullable Integer rssi) implements Payload {

        public enum Move {
            ARRIVED,
            LEFT
        }

        @Override
        public EventType type() {
            return EventType.PRESENCE;
        }
    }

    /** A watched value has been read. */
    record Polled(
            DeviceAddress device,
            String path,
            Bytes hex,
            @JsonUnwrapped Meaning meaning) implements Payload {
        @Override
        public EventType type() {
            return EventType.POLLED;
        }
    }

    /**
     * Something has happened to a peripheral that the gateway hosts.
     *
     * @param request present where a client that has taken over must answer
     */
    record Hosted(
            String peripheral,
            Action action,
            @Nullable DeviceAddress central,
            @Nullable String path,
            @Nullable Bytes hex,
            @Nullable Integer offset,
            @Nullable String request,
            @Nullable Integer attCode,
            @Nullable String detail)
            implements Payload {

        public enum Action {
            ON_AIR,
            OFF_AIR,
            DELETED,
            CONNECTED,
            DISCONNECTED,
            SUBSCRIBED,
            UNSUBSCRIBED,
            READ,
            WRITE,
            CONFIRMED,
            TRUNCATED,
            TAKEN_OVER,
            UNANSWERED
        }

        public static Hosted of(String peripheral, Action action) {
            return new Hosted(peripheral, action, null, null, null, null, null, null, null);
        }

        public Hosted by(DeviceAddress who) {
            return new Hosted(peripheral, action, who, path, hex, offset, request, attCode, detail);
        }

        public Hosted at(Attribute attribute) {
            return new Hosted(peripheral, action, central, attribute.path(), hex, offset, request, attCode, detail);
        }

        public Hosted writing(Bytes value, int from) {
            return new Hosted(peripheral, action, central, path, value, from, request, attCode, detail);
        }

        public Hosted asking(String id) {
            return new Hosted(peripheral, action, central, path, hex, offset, id, attCode, detail);
        }

        public Hosted refusedWith(int code) {
            return new Hosted(peripheral, action, central, path, hex, offset, request, code, detail);
        }

        public Hosted because(String why) {
            return new Hosted(peripheral, action, central, path, hex, offset, request, attCode, why);
        }

        @Override
        public EventType type() {
            return EventType.PERIPHERAL;
        }
    }

    /** A subscription or a watch cannot go on. If that is {@code fatal}, its streams end. */
    record Problem(DeviceAddress device, String path, ErrorCode code, String detail, boolean fatal) implements Payload {
        @Override
        public EventType type() {
            return EventType.PROBLEM;
        }
    }
}
