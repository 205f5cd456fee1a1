package io.gattway.cli.command.device;

import static java.time.Duration.ofSeconds;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.client.EventStream;
import io.gattway.cli.client.Futures;
import io.gattway.cli.command.Progress;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.JsonTrees;
import io.gattway.gatt.Passkey;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "pair",
        description = "Pair with a device, and answer its prompts.",
        footer = {"  gattway pair C0:FF:EE:00:00:03", "  gattway pair C0:FF:EE:00:00:03 --passkey 123456"})
public final class PairCommand extends Subcommand {

    @Parameters(paramLabel = "DEVICE", description = DeviceReference.HELP)
    String device = "";

    @Option(
            names = "--passkey",
            paramLabel = "DIGITS",
            description = "The passkey to enter or to compare, so that nobody is asked.")
    @Nullable
    Passkey passkey;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "The limit for it all, prompts included (default: 90s).")
    Duration timeout = ofSeconds(90);

    @Override
    public void run() {
        ChosenDevice chosen = deviceToChange(device);
        // Opened first, so that no prompt is missed.
        try (EventStream events = chosen.request(id -> Futures.join(
                api().open(ApiRequest.get("/events").with("device", id).with("type", "pairing"))))) {
            ApiRequest pair = ApiRequest.put(chosen.route() + "/pairing").within(timeout);
            if (passkey != null) {
                pair.sending(JsonTrees.object().put("passkey", passkey.digits()));
            }
            CompletableFuture<JsonNode> pairing = api().start(pair);
            var prompts = new PairingPrompts(terminal(), environment().in(), api(), pairing);
            long start = System.nanoTime();
            while (!Futures.endsWithin(pairing, Progress.TICK)) {
                if (terminal().showsStatus()) {
                    terminal().status(Progress.timer("Pairing", Duration.ofNanos(System.nanoTime() - start)));
                }
                events.drain(prompts::take);
            }
            JsonNode paired = Futures.join(pairing);
            report(paired, "Paired with " + JsonTrees.text(paired, "address") + ".");
        }
    }
}
