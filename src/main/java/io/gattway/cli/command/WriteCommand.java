package io.gattway.cli.command;

import static java.time.Duration.ofHours;

import io.gattway.cli.client.ApiClient;
import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.gatt.WriteMode;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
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
final class WriteCommand extends Subcommand {

    /** The most that the API allows. Its default would break off a long transfer halfway. */
    private static final Duration TRANSFER_TIMEOUT = ofHours(1);

    @Parameters(index = "0", paramLabel = "DEVICE", description = Target.DEVICE_OR_PATH_HELP)
    String device = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "ATTRIBUTE", description = Target.ATTRIBUTE_HELP)
    @Nullable
    String attribute;

    @Parameters(index = "2", arity = "0..1", paramLabel = "HEX", description = "The same as --hex.")
    @Nullable
    String hex;

    @Mixin
    ValueOptions values = new ValueOptions();

    @Option(
            names = "--mode",
            paramLabel = "MODE",
            description = "request, command or reliable (default: request where it is allowed).")
    @Nullable
    WriteMode mode;

    @Option(names = "--offset", paramLabel = "N", description = "Write from this byte on.")
    @Nullable
    String offset;

    @Option(
            names = "--chunk",
            paramLabel = "auto|N",
            description =
                    "Send a series of writes of this size, as more than 512 bytes need. --timeout is then 1h by default.")
    @Nullable
    String chunk;

    @Option(names = "--pace", paramLabel = "TIME", description = "The pause between chunks.")
    @Nullable
    Duration pace;

    @Option(names = "--latest", description = "Replace a --latest write to this attribute that is still waiting.")
    boolean latest;

    @Option(names = "--force", description = "Send it though the properties rule it out, or the setup has failed.")
    boolean force;

    @Mixin
    CallOptions options = new CallOptions();

    @Override
    public void run() {
        // A full path takes the place of two words, so hex comes one earlier.
        boolean shifted = Target.isFullPath(device) && hex == null;
        Target target = Target.parse(device, shifted ? null : attribute);
        ValueOptions.Value value = values.read(shifted ? attribute : hex, environment().in().stream());
        ApiClient api = api();
        JsonNode answer;
        try {
            answer = write(api, target, value);
        } catch (Failure failure) {
            throw failure.ofWrite();
        }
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

    private JsonNode write(ApiClient api, Target target, ValueOptions.Value value) {
        if (chunk != null && options.timeout == null) {
            options.timeout = TRANSFER_TIMEOUT;
        }
        ApiRequest write = options.applyTo(ApiRequest.put(target.route() + "/value"))
                .with("mode", mode)
                .with("offset", offset)
                .with("chunk", chunk)
                .with("pace", pace)
                .with("force", force ? true : null)
                .with("latest", latest ? true : null);
        if (!(value instanceof ValueOptions.Value.Raw raw)) {
            return call("Writing", write.sending(((ValueOptions.Value.Typed) value).body()));
        }
        write.sending(raw.bytes());
        if (chunk == null) {
            return call("Writing", write);
        }
        var transfer = new WriteProgress(target.attribute(), raw.bytes().length());
        ApiRequest events =
                ApiRequest.get("/events").with("device", target.device()).with("type", "progress");
        return Progress.follow(terminal(), api, write, events, transfer::take, transfer::status);
    }
}
