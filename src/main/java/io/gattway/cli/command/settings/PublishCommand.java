package io.gattway.cli.command.settings;

import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.JsonTrees;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "publish",
        description = "Send a device to MQTT, or keep it from there.",
        footer = {"  gattway publish Bedroom on", "  gattway publish Bedroom default"})
public final class PublishCommand extends SettingCommand {

    enum Choice {
        ON,
        OFF,
        DEFAULT
    }

    @Parameters(index = "0", paramLabel = "DEVICE", description = DeviceReference.HELP)
    String device = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "on|off|default",
            description = "With default, the gateway's MQTT settings decide. Without it, the choice is shown.")
    @Nullable
    Choice choice;

    @Override
    public void run() {
        Boolean publish = choice == Choice.DEFAULT ? null : choice == Choice.ON;
        JsonNode stored = choice == null
                ? fetch(DeviceReference.parse(device))
                : store(deviceToChange(device), JsonTrees.object().put("publish", publish));
        if (!stored.hasNonNull("publish")) {
            reportThat(stored, "is published if the gateway's MQTT settings choose it");
        } else {
            reportThat(
                    stored, stored.path("publish").asBoolean() ? "is published while MQTT is on" : "is kept from MQTT");
        }
    }
}
