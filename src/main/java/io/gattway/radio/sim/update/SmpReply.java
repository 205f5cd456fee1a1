package io.gattway.radio.sim.update;

import java.time.Duration;
import java.util.Map;

/** A reply's map, and how long the device works before it can send that. */
record SmpReply(Map<String, ?> values, Duration work) {

    static SmpReply atOnce(Map<String, ?> values) {
        return new SmpReply(values, Duration.ZERO);
    }
}
