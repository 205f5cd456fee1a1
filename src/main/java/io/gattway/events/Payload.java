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
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What an event says. Each record's components are the event's JSON fields, and its schema is named after its type. */
@Schema(
        name = "Event",
        description =
                "One event. Its `id` is opaque, and resumes a stream after it. Ignore types and fields that you do not know.",
        examples =
                "{id: k3x9-41, type: notification, at: '2026-01-01T12:00:00.000Z', device: 'C0:FF:EE:00:00:01', path: '/api/v1/devices/C0:FF:EE:00:00:01/services/180d:0/characteristics/2a37:0', hex: '0048'}")
@JsonInclude(Include.NON_NULL)
public sealed interface Payload {

    EventType type();

    /** The device that it is about, if any. */
    default @Nullable DeviceAddress device() {
        return null;
    }

    @Schema(
            name = "SubscribedEvent",
            description =
                    "The device is set to notify. First on a notification stream, and again after each reconnect.")
    record Subscribed(
            DeviceAddress device,
            @Schema(description = "The canonical path.") String path) implements Payload {
        @Override
        public EventType type() {
            return EventType.SUBSCRIBED;
        }
    }

    @Schema(
            name = "NotificationEvent",
            description = "A notification or indication, or a message joined from several. It may be empty.")
    record Notification(
            DeviceAddress device,
            @Schema(description = "The canonical path.") String path,
            Bytes hex,
            @JsonUnwrapped Meaning meaning)
            implements Payload {
        @Override
        public EventType type() {
            return EventType.NOTIFICATION;
        }
    }

    @Schema(
            name = "AdvertisementEvent",
            description = "An advertising report. Its data maps hold only what has just been received.")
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

    @Schema(name = "ConnectionEvent", description = "The link changed state.")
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

    @Schema(name = "GapEvent", description = "Events were lost for this client.")
    record Gap(
            Cause reason,

            @Schema(description = "How many, where that is known.") @Nullable
            Long missed) implements Payload {

        public enum Cause {
            SLOW_CLIENT,
            ID_EXPIRED,
            MESSAGE_TOO_LONG,
            MESSAGE_INCOMPLETE,
            GATEWAY_LOST
        }

        @Override
        public EventType type() {
            return EventType.GAP;
        }
    }

    /** It tells the length only, as values may be secret. */
    @Schema(name = "WrittenEvent", description = "A write has ended well.")
    record Written(
            DeviceAddress device,
            @Schema(description = "The canonical path.") String path,
            int bytes) implements Payload {
        @Override
        public EventType type() {
            return EventType.WRITTEN;
        }
    }

    @Schema(name = "ProgressEvent", description = "A chunked write is under way.")
    record Progress(
            DeviceAddress device,
            @Schema(description = "The canonical path.") String path,
            int bytesSent,
            int bytesTotal)
            implements Payload {
        @Override
        public EventType type() {
            return EventType.PROGRESS;
        }
    }

    @Schema(name = "ServicesChangedEvent", description = "The attribute table has changed.")
    record ServicesChanged(DeviceAddress device, String layout) implements Payload {
        @Override
        public EventType type() {
            return EventType.SERVICES_CHANGED;
        }
    }

    @Schema(name = "AdapterEvent", description = "An adapter came, went or changed.")
    record AdapterChanged(String name, DeviceAddress address, boolean present, boolean powered, boolean scanning)
            implements Payload {
        @Override
        public EventType type() {
            return EventType.ADAPTER;
        }
    }

    @Schema(
            name = "PairingEvent",
            description =
                    "A step in pairing. A prompt has `request`, `kind` and perhaps `passkey`. After `identified` the device goes by `identity`.")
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

    @Schema(name = "PresenceEvent", description = "A device has come near, or gone.")
    record PresenceChanged(
            DeviceAddress device,
            Move state,

            @Schema(description = "The smoothed signal, where that was the cause.") @Nullable
            Integer rssi)
            implements Payload {

        public enum Move {
            ARRIVED,
            LEFT
        }

        @Override
        public EventType type() {
            return EventType.PRESENCE;
        }
    }

    @Schema(
            name = "CounterRestartedEvent",
            description =
                    "A device's encryption counter has started again. Its measurements resume, and its buttons and contacts wait for a DELETE of its `/counter`.")
    record CounterRestarted(DeviceAddress device) implements Payload {
        @Override
        public EventType type() {
            return EventType.COUNTER_RESTARTED;
        }
    }

    @Schema(name = "PolledEvent", description = "A watch or a setup has read a value, or got a reply.")
    record Polled(
            DeviceAddress device,
            @Schema(description = "The canonical path.") String path,
            Bytes hex,
            @JsonUnwrapped Meaning meaning)
            implements Payload {
        @Override
        public EventType type() {
            return EventType.POLLED;
        }
    }

    @Schema(name = "PeripheralEvent", description = "Something has happened to a hosted peripheral.")
    record Hosted(
            String peripheral,
            Action action,
            @Nullable DeviceAddress central,
            @Nullable String path,
            @Nullable Bytes hex,

            @Schema(description = "Where a write begins.") @Nullable
            Integer offset,

            @Schema(description = "For the client that has taken over to answer.") @Nullable
            String request,

            @Schema(description = "The error with which the request was refused.") @Nullable
            Integer attCode,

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

    @Schema(
            name = "ProblemEvent",
            description =
                    "A subscription, a watch or a setup cannot go on. It is retried, unless that is fatal and its streams end.")
    record Problem(
            DeviceAddress device,
            @Schema(description = "The canonical path.") String path,
            @Schema(implementation = String.class) ErrorCode code,
            String detail,
            boolean fatal)
            implements Payload {
        @Override
        public EventType type() {
            return EventType.PROBLEM;
        }
    }

    @Schema(name = "FirmwareEvent", description = "A firmware update has changed its state, or has got further.")
    record Firmware(
            DeviceAddress device,
            @Schema(description = "The update's id.") String update,
            UpdateState state,
            long bytesSent,
            long bytesTotal,
            @Nullable UpdateProblem problem)
            implements Payload {
        @Override
        public EventType type() {
            return EventType.FIRMWARE;
        }
    }
}
