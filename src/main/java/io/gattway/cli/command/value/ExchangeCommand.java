package io.gattway.cli.command.value;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.cli.text.ValueText;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Selector;
import io.gattway.gatt.Text;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "exchange",
        description = "Write a characteristic, and print the device's reply.",
        footer = {
            "  gattway exchange Serial uart_rx --reply-from uart_tx --text PING",
            "  gattway exchange DEVICE fff1 --text AT --line-end crlf --delimiter 0d0a",
            "  gattway exchange DEVICE fff1 0100 --quiet 200ms --raw > log.bin"
        })
public final class ExchangeCommand extends Subcommand {

    @Mixin
    WriteArguments arguments = new WriteArguments();

    @Option(
            names = "--reply-from",
            paramLabel = "ATTRIBUTE",
            description = "The characteristic that notifies the reply (default: the one written).")
    @Nullable
    String replyFrom;

    @Option(
            names = "--delimiter",
            paramLabel = "HEX",
            description = "The reply ends with these bytes (default: with its first packet or frame).")
    @Nullable
    String delimiter;

    @Option(names = "--length", paramLabel = "N", description = "The reply ends after so many bytes.")
    @Nullable
    Integer length;

    @Option(names = "--quiet", paramLabel = "TIME", description = "The reply ends when nothing has come for so long.")
    @Nullable
    Duration quiet;

    @Option(names = "--frame", description = "The reply ends with a whole frame of the characteristic's profile.")
    boolean frame;

    @Option(names = "--raw", description = "Print the reply's bytes themselves, to a file or a pipe.")
    boolean raw;

    @Override
    public void run() {
        Target target = arguments.target();
        refuseIf(target.attribute().descriptor() != null, "A descriptor does not reply. Name its characteristic.");
        refuseIf(raw && wantsJson(), "--raw cannot go with --json.");
        if (raw) {
            terminal().requireRedirected();
        }
        ObjectNode body = howToCollect()
                .setAll(arguments.value(environment().in().stream()).body());
        ChosenDevice chosen = deviceToChange(target.device());
        JsonNode reply = Writing.to(
                chosen,
                id -> call(
                        "Waiting for the reply",
                        arguments
                                .applyTo(ApiRequest.post(
                                        ChosenDevice.routeOf(id) + "/" + target.attribute() + "/exchange"))
                                .sending(body)));
        if (raw) {
            terminal().printRaw(Bytes.parseHex(JsonTrees.text(reply, "hex")));
        } else {
            report(reply, valuesFor(chosen, reply).of(reply));
        }
        String rest = JsonTrees.text(reply, "rest");
        if (!rest.isEmpty() && !wantsJson()) {
            terminal().note("After the reply's end came: " + rest);
        }
    }

    private ValueText valuesFor(ChosenDevice chosen, JsonNode reply) {
        return reply.has("decoded") && !wantsJson()
                ? valuesWithUnits(
                        chosen,
                        Target.parse(JsonTrees.text(reply, "path"), null).attribute())
                : new ValueText(terminal());
    }

    private ObjectNode howToCollect() {
        ObjectNode until = JsonTrees.object()
                .put("delimiter", delimiter)
                .put("length", length)
                .put("quiet", quiet == null ? null : Text.of(quiet))
                .put("frame", frame ? Boolean.TRUE : null)
                .removeNulls();
        refuseIf(until.size() > 1, "Give only one of --delimiter, --length, --quiet and --frame.");
        ObjectNode fields = JsonTrees.object();
        if (!until.isEmpty()) {
            fields.set("until", until);
        }
        if (replyFrom != null) {
            fields.put("replyFrom", replySource(replyFrom));
        }
        return fields;
    }

    /**
     * The API looks for a lone segment in the service of the characteristic written. A rank would there count other
     * twins than it does for {@code read}, so only a bare UUID goes that way.
     */
    private static String replySource(String word) {
        AttributePath source = Target.parseAttribute(word);
        return !word.contains("/") && source.characteristic() instanceof Selector.Only bare
                ? bare.toString()
                : source.toString();
    }
}
