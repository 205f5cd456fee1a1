package io.gattway.calls;

import static java.time.Duration.ofMinutes;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Tag;
import io.gattway.device.AdapterView;
import io.gattway.device.Adapters;
import io.gattway.device.ConnectionView;
import io.gattway.device.DeviceFilter;
import io.gattway.device.DeviceView;
import io.gattway.device.Devices;
import io.gattway.device.LinkRequest;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;

/** The calls on devices and their links. */
record DeviceCalls(Devices devices, Adapters adapters) {

    static final List<Parameter> FILTER = List.of(
            Parameter.text("name", "Part of the name or alias, in any letter case.")
                    .withId("nameFilter"),
            Parameter.text("service", "An advertised service UUID.").withId("serviceFilter"),
            Parameter.text("manufacturer", "A company id in hex, such as `004c`."),
            Parameter.of("minRssi", Integer.class, "The weakest signal, in dBm."),
            Parameter.of("state", LinkState.class, "The state of the link."),
            Parameter.of("paired", Boolean.class, "Whether it is paired."));

    private static final Parameter SCAN = Parameter.of("scan", Duration.class, "Scans for so long first, 5m at most.")
            .withExample("3s");
    private static final String NOT_SCANNING =
            "Nothing is scanning, so only devices that are known already are listed. Add ?scan=5s to look for more.";
    private static final Duration MAX_SCAN = ofMinutes(5);

    List<Call> calls() {
        return List.of(
                Call.named("listDevices", Action.READ)
                        .at(Verb.GET, Resource.GATEWAY, "/devices")
                        .only(Transport.REST)
                        .options(SCAN)
                        .options(FILTER)
                        .describe(
                                Tag.DEVICES,
                                "List the known devices",
                                "In the order of their addresses. A device must pass every filter given. The gateway scans only when asked, so the list is empty at first: give `scan`.")
                        .gives(Form.JSON_ARRAY, DeviceView.class, "The devices.")
                        .runs(this::list),
                Call.named("getDevice", Action.READ)
                        .at(Verb.GET, Resource.DEVICE, "")
                        .only(Transport.REST)
                        .describe(Tag.DEVICES, "Show a device", "It starts no scan and opens no link.")
                        .gives(Form.JSON, DeviceView.class, "The device.")
                        .runs(call -> devices.get(call.device()).map(call::shown)),
                Call.named("getConnection", Action.READ)
                        .at(Verb.GET, Resource.DEVICE, "/connection")
                        .only(Transport.REST)
                        .describe(Tag.DEVICES, "Show the link", "It opens no link.")
                        .gives(Form.JSON, ConnectionView.class, "The state of the link.")
                        .runs(call -> devices.connection(call.device())),
                Call.named("connect", Action.LINK)
                        .at(Verb.PUT, Resource.DEVICE, "/connection")
                        .options(Options.CALL)
                        .json(RequestBodies.Empty.class)
                        .describe(
                                Tag.DEVICES,
                                "Hold the link open",
                                "Connects, and brings the link back whenever it drops. A call that fails holds nothing.")
                        .gives(Form.JSON, ConnectionView.class, "The state of the link.")
                        .runs(call -> devices.connect(call.device(), call.options())),
                Call.named("updateConnection", Action.LINK)
                        .at(Verb.PATCH, Resource.DEVICE, "/connection")
                        .options(Options.TIMEOUT)
                        .json(LinkRequest.class)
                        .describe(
                                Tag.DEVICES,
                                "Ask for link parameters or a PHY",
                                "It connects if need be. The change lasts as long as the link; the device's setting `connection` applies to each.")
                        .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED)
                        .gives(Form.JSON, ConnectionView.class, "The link, with what the controller has really set.")
                        .runs(call -> devices.tune(call.device(), LinkRequest.parse(call.arguments()), call.options())),
                Call.named("disconnect", Action.LINK)
                        .at(Verb.DELETE, Resource.DEVICE, "/connection")
                        .describe(
                                Tag.DEVICES,
                                "Drop the link, or cancel the attempt",
                                "Waiting calls fail. Open notification streams bring the link back.")
                        .failsWith(ErrorCode.FLEET_UNAVAILABLE)
                        .gives(Form.JSON, ConnectionView.class, "The state of the link.")
                        .runs(call -> devices.disconnect(call.device())));
    }

    private Mono<Content> list(Invocation call) {
        Duration scan = call.arguments().scalar("scan", Text::parseDuration).orElse(Duration.ZERO);
        if (scan.compareTo(MAX_SCAN) > 0) {
            throw GattException.invalid("scan may be 5m at most. To scan for longer, open /api/v1/advertisements.");
        }
        Predicate<DeviceView> visible = device -> call.permit().mayUse(device.address());
        Mono<Boolean> isScanning = scan.isZero()
                ? adapters.list().map(all -> all.stream().anyMatch(AdapterView::scanning))
                : Mono.just(true);
        return devices.listInPages(DeviceFilter.parse(call.arguments()), scan, call.memory())
                .map(pages -> pages.map(
                        page -> page.stream().filter(visible).map(call::shown).toList()))
                .zipWhen(
                        pages -> isScanning,
                        (pages, scanning) -> new Content.Pages(pages, scanning ? null : NOT_SCANNING));
    }
}
