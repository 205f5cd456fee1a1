package io.gattway.web;

import static java.time.Duration.ofMinutes;

import io.gattway.access.Action;
import io.gattway.device.DeviceView;
import io.gattway.device.Devices;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;

/** The routes for devices and their links. */
record DeviceRoutes(Devices devices) {

    static final String DEVICE = "/devices/{device}";

    private static final Duration MAX_SCAN = ofMinutes(5);

    List<Route> routes() {
        return List.of(
                Route.get(
                        "/devices",
                        Action.READ,
                        Arguments.union(Subscriptions.DEVICE_FILTER, Set.of("scan")),
                        this::list),
                Route.get(
                        DEVICE,
                        Action.READ,
                        Set.of(),
                        request -> devices.get(request.device()).flatMap(Responses::json)),
                Route.get(
                        DEVICE + "/connection",
                        Action.READ,
                        Set.of(),
                        request -> devices.connection(request.device()).flatMap(Responses::json)),
                Route.put(DEVICE + "/connection", Action.LINK, Steps.CALL, this::connect),
                Route.delete(
                        DEVICE + "/connection",
                        Action.LINK,
                        Set.of(),
                        request -> devices.disconnect(request.device()).flatMap(Responses::json)));
    }

    private Mono<Response> list(ApiRequest request) {
        Duration scan = request.arguments().scalar("scan", Text::parseDuration).orElse(Duration.ZERO);
        if (scan.compareTo(MAX_SCAN) > 0) {
            throw GattException.invalid("scan may be 5m at most. To scan for longer, open /api/v1/advertisements.");
        }
        Predicate<DeviceView> visible = device -> request.permit().mayUse(device.address());
        return devices.listInPages(Subscriptions.filter(request.arguments()), scan, request.memory())
                .map(pages -> Responses.jsonArray(
                        pages.map(page -> page.stream().filter(visible).toList())));
    }

    private Mono<Response> connect(ApiRequest request) {
        return request.withJson(
                Set.of(),
                body -> devices.connect(request.device(), request.options()).flatMap(Responses::json));
    }
}
