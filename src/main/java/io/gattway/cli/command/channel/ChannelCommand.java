package io.gattway.cli.command.channel;

import static java.time.Duration.ofSeconds;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChannelMessage;
import io.gattway.cli.client.ChannelSocket;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.Progress;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.terminal.ByteOutput;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "channel",
        description = "Join an L2CAP channel to standard input and output.",
        footer = {
            "  echo hi | gattway channel C0:FF:EE:00:00:04 128",
            "  gattway channel C0:FF:EE:00:00:04 0x80 --hex",
            "  gattway channel DEVICE 128 --quiet-time 10s < request.bin > reply.bin",
            "  gattway channel --listen PERIPHERAL 128"
        })
public final class ChannelCommand extends Subcommand {

    private static final int MAX_PSM = 0xff;

    @Parameters(
            index = "0",
            paramLabel = "DEVICE",
            description = "An address, an alias or a name; with --listen, a hosted peripheral.")
    String name = "";

    @Parameters(index = "1", paramLabel = "PSM", description = "From 1 to 255, in decimal or with 0x.")
    String psm = "";

    @Option(names = "--listen", description = "Wait for a central to open the channel to this peripheral.")
    boolean listen;

    @Option(names = "--encrypted", description = "With --listen, take a channel only on an encrypted link.")
    boolean encrypted;

    @Option(names = "--hex", description = "Read and print hex, one packet to a line.")
    boolean hex;

    @Option(names = "--mtu", paramLabel = "N", description = "The longest packet to receive (default: 2048).")
    @Nullable
    String mtu;

    @Option(
            names = "--quiet-time",
            paramLabel = "TIME",
            description = "After the input's end, close once nothing has come for so long (default: 1s).")
    Duration quietTime = ofSeconds(1);

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "The limit for opening the channel (default: 30s; with --listen, none).")
    @Nullable
    Duration timeout;

    @Override
    public void run() {
        int number = Text.parseInt(psm, 1, MAX_PSM);
        refuseIf(encrypted && !listen, "--encrypted needs --listen. A device decides that for its own channels.");
        try (ChannelSocket socket = listen ? listenOn(number) : connectTo(number)) {
            if (listen) {
                remark("Waiting for a central on PSM " + number + ".");
            }
            ChannelMessage.Greeting greeting = awaitGreeting(socket);
            if (wantsJson()) {
                terminal().print(greeting.json());
            } else if (listen || terminal().showsStatus()) {
                remark("The channel to %s is open, for packets of up to %d bytes."
                        .formatted(JsonTrees.text(greeting.json(), "device"), greeting.sendMtu()));
            }
            var input = new PacketSource(environment().in().stream(), hex, greeting.sendMtu());
            new ChannelRelay(socket, input, output()).run(quietTime);
        }
    }

    private ChannelSocket listenOn(int number) {
        return open(ApiRequest.get("/peripherals/" + ApiRequest.encode(name) + "/channels/" + number)
                .with("encrypted", encrypted ? true : null));
    }

    private ChannelSocket connectTo(int number) {
        return deviceToChange(name)
                .request(id -> open(ApiRequest.get(ChosenDevice.routeOf(id) + "/channels/" + number)
                        .within(timeout)));
    }

    private ChannelSocket open(ApiRequest request) {
        return await("Opening", api().openChannel(request.with("mtu", mtu)));
    }

    private ChannelMessage.Greeting awaitGreeting(ChannelSocket socket) {
        long start = System.nanoTime();
        Optional<ChannelMessage> first = socket.next(Progress.TICK);
        for (; first.isEmpty(); first = socket.next(Progress.TICK)) {
            if (listen
                    && timeout != null
                    && Duration.ofNanos(System.nanoTime() - start).compareTo(timeout) > 0) {
                throw Failure.of(
                        ExitCode.UNREACHABLE,
                        Text.of(ErrorCode.TIMEOUT),
                        "No central opened the channel within " + Text.of(timeout) + ".");
            }
        }
        if (first.get() instanceof ChannelMessage.Greeting greeting) {
            return greeting;
        }
        throw Failure.of(ExitCode.NO_GATEWAY, Failure.NO_ANSWER, "The gateway did not say that the channel is open.");
    }

    private Consumer<Bytes> output() {
        if (!hex && !wantsJson()) {
            return new ByteOutput(environment(), terminal())::write;
        }
        return packet ->
                report(JsonTrees.object().put("type", "packet").put("hex", packet.toString()), packet.toString());
    }

    /** With --json, standard error is for JSON alone. */
    private void remark(String line) {
        if (!wantsJson()) {
            terminal().note(line);
        }
    }
}
