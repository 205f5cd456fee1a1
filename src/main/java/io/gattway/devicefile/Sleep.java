package io.gattway.devicefile;

import io.gattway.yaml.YamlNode;
import java.time.Duration;

/** A device that is awake and asleep in turn, as a cuff or a scale is. It starts awake. */
public record Sleep(Duration awake, Duration asleep) {

    static Sleep parse(YamlNode node) {
        YamlNode.Fields sleep = node.fields("awake", "asleep");
        return new Sleep(
                sleep.require("awake").as(DeviceFileParser::period),
                sleep.require("asleep").as(DeviceFileParser::period));
    }

    /** How much longer it stays awake at this age. Zero while it sleeps. */
    public Duration awakeFor(Duration age) {
        long intoCycle = age.toMillis() % awake.plus(asleep).toMillis();
        return Duration.ofMillis(Math.max(0, awake.toMillis() - intoCycle));
    }
}
