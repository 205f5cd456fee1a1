package io.gattway.mqtt;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The bridge's state at one moment. */
@Schema(name = "MqttStatus")
public record MqttStatus(
        State state,

        @Schema(description = "The broker's URL.") @Nullable String broker,

        @Schema(description = "Why it is not connected, or what is wrong though it is, with the remedy.") @Nullable
        String problem,

        @Schema(description = "The devices that are published.")
        int devices,

        int devicesOnline,

        @Schema(description = "The states that wait for the broker.")
        int waiting,

        @Schema(description = "The messages that the broker has confirmed since the start.")
        long published,

        @Schema(description = "What was not sent or not run since the start, by reason.")
        Map<String, Long> dropped) {

    static final MqttStatus OFF = new MqttStatus(State.OFF, null, null, 0, 0, 0, 0, Map.of());

    public enum State {
        OFF,
        DISCONNECTED,
        CONNECTED,
        /** Another gateway of the fleet publishes. */
        STANDBY
    }
}
