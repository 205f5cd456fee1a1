package io.gattway.cli.command.value;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.Progress;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.command.ValueOptions;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.gatt.AttributePath;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "write",
        description = "Write a characteristic or a descriptor.",
        footer = {
            "  gattway write C0:FF:EE:00:00:03 fff2 40",
            "  gattway write C0:FF:EE:00:00:03 fff2 --value 100 --format uint8",
            "  gattway write C0:FF:EE:00:00:05 2a56:0/2901 --text Gate",
            "  gattway write DEVICE ATTRIBUTE --file firmware.bin --chunk auto --pace 10ms"
        })
public final class WriteCommand extends Subcommand {

    @Mixin
    WriteArguments arguments = new WriteArguments();

    @Option(names = "--offset", paramLabel = "N", description = "Write from this byte on.")
    @Nullable
    String offset;

    @Option(names = "--latest", description = "Replace a --latest write to this attribute that is still waiting.")
    boolean latest;

    @Override
    public void run() {
        Target target = arguments.target();
        ValueOptions.Value value = arguments.value(environment().in().stream());
        JsonNode answer = Writing.to(deviceToChange(target.device()), id -> write(id, target.attribute(), value));
        if (answer.path("superseded").asBoolean(false)) {
            report(answer, "Not written: a later write replaced it.");
        } else if (value instanceof ValueOptions.Value.Raw raw) {
            int length = raw.bytes().length();
            report(
                    JsonTrees.object().put("written", true).put("bytes", length),
                    "Wrote " + length + (length == 1 ? " byte." : " bytes."));
        } else {
            report(JsonTrees.object().put("written", true), "Wrote the value.");
        }
    }

    private JsonNode write(String device, AttributePath attribute, ValueOptions.Value value) {
        ApiRequest write = arguments
                .applyTo(ApiRequest.put(ChosenDevice.routeOf(device) + "/" + attribute + "/value"))
                .with("offset", offset)
                .with("latest", latest ? true : null);
        if (!(value instanceof ValueOptions.Value.Raw raw)) {
            return call("Writing", write.sending(value.body()));
        }
        write.sending(raw.bytes());
        if (arguments.chunk == null) {
            return call("Writing", write);
        }
        var transfer = new WriteProgress(attribute, raw.bytes().length());
        ApiRequest events = ApiRequest.get("/events").with("device", device).with("type", "progress");
        return Progress.follow(terminal(), api(), write, events, transfer::take, transfer::status);
    }
}
