package io.gattway.fleet.members;

import io.gattway.device.AdapterView;
import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * What a gateway tells the fleet of itself.
 *
 * @param run tells this start of it from all others, also of another gateway with its name
 * @param join counts the times that this run has joined. It has missed what was sent between two.
 * @param problem why it can reach no device, if that is so
 * @param devices how many it owns
 * @param clashes on how many settings it has differed from the fleet
 */
public record Member(
        String run,
        long join,
        String url,
        String release,
        @Nullable String problem,
        List<AdapterView> adapters,
        int devices,
        int clashes) {

    static Optional<Member> parse(Bytes message) {
        return Wire.read(
                message,
                json -> new Member(
                        json.required("run").stringValue(),
                        json.required("join").longValue(),
                        json.required("url").stringValue(),
                        json.required("release").stringValue(),
                        json.path("problem").stringValue(null),
                        json.required("adapters")
                                .valueStream()
                                .map(Member::adapter)
                                .toList(),
                        json.path("devices").asInt(0),
                        json.path("clashes").asInt(0)));
    }

    boolean isSameJoinAs(@Nullable Member earlier) {
        return earlier != null && earlier.run.equals(run) && earlier.join == join;
    }

    private static AdapterView adapter(JsonNode json) {
        return new AdapterView(
                json.required("name").stringValue(),
                DeviceAddress.parse(json.required("address").stringValue()),
                json.required("powered").booleanValue(),
                json.required("scanning").booleanValue(),
                json.required("connections").intValue(),
                json.path("fault").stringValue(null),
                json.required("simulated").booleanValue());
    }
}
