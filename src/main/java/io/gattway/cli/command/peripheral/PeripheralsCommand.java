package io.gattway.cli.command.peripheral;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.command.InputFile;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.text.PeripheralText;
import io.gattway.gatt.Bytes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "peripherals",
        description = "List the GATT servers and beacons that the gateway hosts, or manage one.",
        subcommands = {
            PeripheralsCommand.Show.class,
            PeripheralsCommand.Host.class,
            PeripheralsCommand.Remove.class,
            HostedValues.Read.class,
            HostedValues.Write.class
        },
        commandListHeading = "%nCommands:%n",
        footer = {
            "  gattway peripherals",
            "  gattway peripherals host lamp lamp.yaml",
            "  gattway peripherals write lamp fff1 01",
            "  gattway watch --events --type peripheral        What centrals do"
        })
public final class PeripheralsCommand extends Subcommand {

    @Override
    public void run() {
        JsonNode peripherals = api().send(ApiRequest.get("/peripherals"));
        if (wantsJson()) {
            peripherals.forEach(terminal()::print);
        } else if (peripherals.isEmpty()) {
            terminal().note("The gateway hosts no peripheral. 'gattway peripherals host' puts one on air.");
        } else {
            PeripheralText.printList(terminal(), peripherals);
        }
    }

    @Command(name = "show", description = "Show one, with its attributes.", footer = "  gattway peripherals show lamp")
    static final class Show extends PeripheralCommand {

        @Override
        public void run() {
            print(api().send(ApiRequest.get(route())));
        }
    }

    @Command(
            name = "host",
            description = "Put a device file on air, in place of any peripheral of that name.",
            footer = {
                "  gattway peripherals host lamp lamp.yaml",
                "  gattway snapshot Hub | gattway peripherals host hub -"
            })
    static final class Host extends PeripheralCommand {

        @Parameters(
                index = "1",
                paramLabel = "FILE",
                description = "A device file in YAML or JSON, or - for standard input.")
        String file = "";

        @Option(names = "--adapter", paramLabel = "ADAPTER", description = "Pin it to this adapter.")
        @Nullable
        String adapter;

        @Option(names = "--accept-pairing", description = "Let anyone in range pair, with nobody asked.")
        boolean acceptPairing;

        @Override
        public void run() {
            Bytes definition = InputFile.read("The file", file, environment().in().stream());
            // Behind a command that has failed, a pipe is empty.
            refuseIf(definition.length() == 0, "The file is empty.");
            print(call(
                    "Going on air",
                    ApiRequest.put(route())
                            .with("adapter", adapter)
                            .with("acceptPairing", acceptPairing ? true : null)
                            .sending(definition)
                            .header("Content-Type", "application/yaml")));
        }
    }

    @Command(
            name = "remove",
            description = "Take one off the air, and erase its definition.",
            footer = "  gattway peripherals remove lamp")
    static final class Remove extends PeripheralCommand {

        @Override
        public void run() {
            call("Removing", ApiRequest.delete(route()));
            report(JsonTrees.object().put("name", name).put("removed", true), name + " is removed.");
        }
    }
}
