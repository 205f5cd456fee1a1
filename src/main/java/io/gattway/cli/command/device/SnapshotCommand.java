package io.gattway.cli.command.device;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.CallOptions;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.terminal.ByteOutput;
import io.gattway.gatt.Bytes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "snapshot",
        description = "Read all of a device, and print it as a device file for the simulator or for hosting.",
        footer = {"  gattway snapshot Hub > hub.yaml", "  gattway snapshot Hub | gattway peripherals host hub -"})
public final class SnapshotCommand extends Subcommand {

    @Parameters(index = "0", paramLabel = "DEVICE", description = DeviceReference.HELP)
    String device = "";

    @Mixin
    CallOptions options = new CallOptions();

    @Override
    public void run() {
        ChosenDevice chosen = device(device);
        String yaml = chosen.request(id -> await(
                "Reading",
                api().fetch(
                                options.applyTo(ApiRequest.get(ChosenDevice.routeOf(id) + "/snapshot")),
                                "application/yaml")));
        if (wantsJson()) {
            terminal().print(JsonTrees.object().put("device", chosen.id()).put("yaml", yaml));
        } else {
            new ByteOutput(environment(), terminal()).write(Bytes.ofText(yaml));
        }
    }
}
