package io.gattway.cli.command.peripheral;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.command.ValueOptions;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.cli.text.ValueText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** The commands on the values of a hosted peripheral. */
final class HostedValues {

    private HostedValues() {}

    private abstract static class OnValue extends PeripheralCommand {

        @Parameters(index = "1", paramLabel = "ATTRIBUTE", description = Target.ATTRIBUTE_HELP)
        String attribute = "";

        final String valueRoute() {
            return route() + "/" + Target.parseAttribute(attribute) + "/value";
        }
    }

    @Command(
            name = "read",
            description = "Show a value, as it was last set here or written by a central.",
            footer = "  gattway peripherals read lamp fff1")
    static final class Read extends OnValue {

        @Option(names = "--format", paramLabel = "FORMAT", description = "Decode as uint8, utf8 and so on.")
        @Nullable
        String format;

        @Override
        public void run() {
            ApiRequest read = ApiRequest.get(valueRoute()).with("format", format);
            JsonNode value = api().send(read);
            report(value, new ValueText(terminal(), value).of(value));
        }
    }

    @Command(
            name = "write",
            description = "Set a value, and notify the centrals that have subscribed.",
            footer = "  gattway peripherals write lamp battery_level --value 80 --format uint8")
    static final class Write extends OnValue {

        @Parameters(index = "2", arity = "0..1", paramLabel = "HEX", description = "The same as --hex.")
        @Nullable
        String hex;

        @Mixin
        ValueOptions values = new ValueOptions();

        @Override
        public void run() {
            ApiRequest write = ApiRequest.put(valueRoute())
                    .sending(values.read(hex, environment().in().stream()).body());
            api().send(write);
            report(JsonTrees.object().put("written", true), "Set the value.");
        }
    }
}
