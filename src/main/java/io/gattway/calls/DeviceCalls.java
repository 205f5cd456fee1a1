package io.gattway.calls;

import static java.time.Duration.ofMinutes;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.device.DeviceFilter;
import io.gattway.device.DeviceView;
import io.gattway.device.Devices;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;

/** The calls on devices and their links. */
record DeviceCalls(Devices devices) {

    static final Set<String> FILTER = Set.of("name", "service", "manufacturer", "minRssi", "state", "paired");

    private static final Duration MAX_SCAN = ofMinutes(5);

    List<Call> calls() {
        return List.of(
                Call.named("listDevices", Action.READ)
                        .at(Verb.GET, Resource.GATEWAY, "/devices")
                        .only(Transport.REST)
                        .options(FILTER)
                        .options("scan")
                        .runs(this::list),
                Call.named("getDevice", Action.READ)
                        .at(Verb.GET, Resource.DEVICE, "")
                        .only(Transport.REST)
                        .runs(call -> devices.get(call.device())),
                Call.named("getConnection", Action.READ)
                        .at(Verb.GET, Resource.DEVICE, "/connection")
                        .only(Transport.REST)
                        .runs(call -> devices.connection(call.device())),
                Call.named("connect", Action.LINK)
                        .at(Verb.PUT, Resource.DEVICE, "/connection")
                        .options(Steps.CALL)
                        .json()
                        .runs(call -> devices.connect(call.device(), call.options())),
                Call.named("disconnect", Action.LINK)
                        .at(Verb.DELETE, Resource.DEVICE, "/connection")
                        .runs(call -> devices.disconnect(call.device())));
    }

    static DeviceFilter filter(Arguments arguments) {
        return new DeviceFilter(
                arguments.text("name", Function.identity()).orElse(null),
                arguments.text("service", BleUuid::parse).orElse(null),
                arguments.text("manufacturer", Advertisement::parseCompanyId).orElse(null),
                arguments
                        .number("minRssi", Advertisement.MIN_DBM, Advertisement.MAX_DBM)
                        .orElse(null),
                arguments.constant("state", LinkState.class).orElse(null),
                arguments.flag("paired").orElse(null));
    }

    private Mono<Content> list(Invocation call) {
        Duration scan = call.arguments().scalar("scan", Text::parseDuration).orElse(Duration.ZERO);
        if (scan.compareTo(MAX_SCAN) > 0) {
            throw GattException.invalid("scan may be 5m at most. To scan for longer, open /api/v1/advertisements.");
        }
        Predicate<DeviceView> visible = device -> call.permit().mayUse(device.address());
        return devices.listInPages(filter(call.arguments()), scan, call.memory())
                .map(pages -> new Content.Pages(
                        pages.map(page -> page.stream().filter(visible).toList())));
    }
}
