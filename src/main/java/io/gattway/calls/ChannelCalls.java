package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Tag;
import io.gattway.device.Channel;
import io.gattway.device.Channels;
import io.gattway.gatt.Att;
import io.gattway.gatt.ErrorCode;
import io.gattway.peripheral.Peripherals;
import java.util.List;
import java.util.Map;
import reactor.core.publisher.Mono;

/** The calls that open L2CAP channels. */
record ChannelCalls(Channels channels, Peripherals peripherals) {

    private static final int DEFAULT_MTU = 2048;
    private static final int MAX_MTU = 0xffff;
    private static final String SUFFIX = "/channels/{psm}";
    private static final String SOCKET =
            "A WebSocket. Its first message is the channel as JSON, and then each binary message is one packet.";

    private static final Parameter MTU = Parameter.of(
                    "mtu", Integer.class, "The longest packet that the other end may send. By default 2048.")
            .between(Att.MIN_MTU, MAX_MTU)
            .withId("channelMtu");
    private static final Parameter ENCRYPTED =
            Parameter.of("encrypted", Boolean.class, "Whether a central must have a paired link.");

    List<Call> calls() {
        return List.of(
                Call.named("openChannel", Action.CHANNEL)
                        .at(Verb.GET, Resource.DEVICE, SUFFIX)
                        .only(Transport.REST)
                        .options(MTU, Options.TIMEOUT)
                        .describe(
                                Tag.STREAMS,
                                "Open an L2CAP channel",
                                "It connects if need be, and the channel holds the link. docs/link-control.md has the messages.")
                        .examples(Map.of("device", "C0:FF:EE:00:00:04"))
                        .gives(
                                Form.JSON,
                                Channel.Opened.class,
                                "With no upgrade, the channel is opened and closed again.")
                        .gives(Form.SOCKET, SOCKET)
                        .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED)
                        .runs(call -> channels.open(call.device(), psm(call), mtu(call), call.options())
                                .map(channel -> new Content.Packets(channel, false))),
                Call.named("acceptChannel", Action.WRITE_HOSTED)
                        .at(Verb.GET, Resource.PERIPHERAL, SUFFIX)
                        .only(Transport.REST)
                        .options(MTU, ENCRYPTED)
                        .describe(
                                Tag.PERIPHERALS,
                                "Wait for a central's L2CAP channel",
                                "The peripheral's adapter listens on the PSM until one central has opened a channel.")
                        .gives(Form.SOCKET, SOCKET)
                        .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED)
                        .runs(this::accept));
    }

    private Mono<Content> accept(Invocation call) {
        Peripherals.Placement place = peripherals.placementOf(call.name());
        boolean encrypted = call.arguments().flag("encrypted").orElse(false);
        return channels.listen(place.adapter(), psm(call), mtu(call), encrypted, place.end(), call.memory())
                .map(channel -> new Content.Packets(channel, true));
    }

    private static int psm(Invocation call) {
        return call.arguments().number("psm", 1, 0xff).orElseThrow();
    }

    private static int mtu(Invocation call) {
        return call.arguments().number("mtu", Att.MIN_MTU, MAX_MTU).orElse(DEFAULT_MTU);
    }
}
