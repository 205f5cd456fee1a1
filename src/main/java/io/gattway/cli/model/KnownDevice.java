package io.gattway.cli.model;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import tools.jackson.databind.JsonNode;

/** A device, as the API lists or shows it. */
public record KnownDevice(JsonNode json) {

    public String address() {
        return JsonTrees.text(json, "address");
    }

    /** What it advertises, without padding. */
    public String name() {
        return JsonTrees.text(json, "name").strip();
    }

    /** Letter case and padding do not tell two names apart, as a person would not notice them. */
    public boolean isNamed(String name) {
        return name().equalsIgnoreCase(name);
    }

    public boolean isConnected() {
        return JsonTrees.text(json, "state").equals("connected");
    }

    public boolean isInFleet() {
        return json.hasNonNull("gateway");
    }

    /** Whether its gateway in the fleet has not answered, so that its name and some of its settings are missing. */
    public boolean isSketch() {
        return isInFleet()
                && json.hasNonNull("advertisement")
                && !json.hasNonNull("adapter")
                && !json.hasNonNull("lastSeen");
    }

    /** Whether a gateway that is in reach hears it, and its name is missing only for want of an answer. */
    public boolean mayHaveAnyName() {
        return isSketch() && !json.path("heardBy").isEmpty() && !json.hasNonNull("name");
    }

    /** The failure for a sketch, where what it lacks is needed. */
    public Failure unanswered(String consequence) {
        return Failure.of(
                ExitCode.UNAVAILABLE,
                Text.of(ErrorCode.FLEET_UNAVAILABLE),
                "The gateway %s has not answered for %s, so %s. Try again."
                        .formatted(JsonTrees.text(json, "gateway"), address(), consequence));
    }
}
