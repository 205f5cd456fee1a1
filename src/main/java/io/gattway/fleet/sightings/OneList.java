package io.gattway.fleet.sightings;

import static java.time.Duration.ofMillis;

import io.gattway.access.Action;
import io.gattway.calls.Call;
import io.gattway.calls.CallDecorator;
import io.gattway.calls.Content;
import io.gattway.calls.Invocation;
import io.gattway.device.DeviceFilter;
import io.gattway.device.DeviceView;
import io.gattway.device.Devices;
import io.gattway.device.Hearer;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Has the calls that list and show devices cover those of the whole fleet, each as the gateway that speaks for it has it. */
public record OneList(Loop loop, Devices devices, DeviceLocator locator, Sharing sharing, RemoteViews remote)
        implements CallDecorator {

    private static final int PAGE = 32;

    /** What a list holds of other gateways' devices at one time. */
    private static final int PAGE_BYTES = 2 * PAGE * 4096;

    /** The others end their scan so much sooner, so that their last digest is here when the list is made. */
    private static final Duration DIGEST_LEAD = ofMillis(100);

    /** A device as it will be printed. */
    private record Row(DeviceAddress address, Object view) {}

    @Override
    public Call decorate(Call call) {
        return switch (call.documentation().id()) {
            case "listDevices" -> call.runningInstead(invocation -> list(call, invocation));
            case "getDevice" ->
                call.runningInstead(invocation -> show(devices.addressOf(invocation.device()), invocation));
            case "updateDevice", "pair" -> call.runningInstead(invocation -> showAfter(call, invocation));
            default -> call;
        };
    }

    /** The owner is asked first, as its digest may not have come yet. */
    private Mono<Object> show(DeviceAddress device, Invocation call) {
        Mono<Row> local = Mono.defer(() -> devices.get(device.toString()))
                .map(call::shown)
                .map(this::here);
        return Flux.fromIterable(loop.call(() -> List.of(locator.speakerOf(device), locator.viewerOf(device))))
                .distinct()
                .concatMap(
                        gateway -> gateway.equals(locator.name())
                                ? local.onErrorComplete(GattException.class)
                                : from(gateway, List.of(device), DeviceFilter.ANY, call),
                        0)
                .next()
                .switchIfEmpty(local)
                .map(Row::view);
    }

    /** The call may have run on a gateway that knows less of the device. Its change may also take the alias away. */
    private Mono<Object> showAfter(Call change, Invocation call) {
        DeviceAddress device = devices.addressOf(call.device());
        return change.handler()
                .apply(call)
                .flatMap(own -> show(devices.identityOf(device), call).onErrorReturn(GattException.class, own));
    }

    private Mono<Content> list(Call own, Invocation call) {
        DeviceFilter filter = DeviceFilter.parse(call.arguments());
        Duration scan = call.arguments().scalar("scan", Text::parseDuration).orElse(Duration.ZERO);
        Mono<Content.Pages> local = own.handler()
                .apply(call)
                .cast(Content.Pages.class)
                // A gateway with no radio still lists what the others hear.
                .onErrorResume(
                        failure -> failure instanceof GattException known
                                && known.code() == ErrorCode.ADAPTER_UNAVAILABLE
                                && loop.call(locator::hasOthers),
                        deaf -> loop.enter(() -> loop.delay(scan)).thenReturn(new Content.Pages(Flux.empty())));
        if (scan.compareTo(DIGEST_LEAD) > 0) {
            loop.execute(() -> sharing.askToScan(scan.minus(DIGEST_LEAD)));
        }
        return local.zipWhen(pages -> loop.callWhenFree(() -> allElsewhere(call)), (pages, addresses) -> {
            Flux<Row> ours = pages.pages()
                    .concatMapIterable(page -> page, 1)
                    .cast(DeviceView.class)
                    .filter(view ->
                            Arrays.binarySearch(addresses, view.address().bits()) < 0)
                    .map(this::here);
            Flux<Row> theirs = Flux.range(0, addresses.length)
                    .map(i -> new DeviceAddress(addresses[i]))
                    .buffer(PAGE)
                    .concatMap(page -> elsewhere(page, filter, call), 0);
            Flux<Row> all = Flux.mergeComparing(PAGE, Comparator.comparing(Row::address), ours, theirs);
            return new Content.Pages(all.map(Row::view).buffer(PAGE), addresses.length == 0 ? pages.hint() : null);
        });
    }

    private long[] allElsewhere(Invocation call) {
        Set<DeviceAddress> heard = locator.table().devices();
        if (!heard.isEmpty()) {
            call.memory().add((long) heard.size() * Long.BYTES + PAGE_BYTES);
        }
        return heard.stream()
                .filter(device -> isElsewhere(device) && call.permit().mayUse(device))
                .mapToLong(DeviceAddress::bits)
                .sorted()
                .toArray();
    }

    private boolean isElsewhere(DeviceAddress device) {
        return !locator.viewerOf(device).equals(locator.name());
    }

    private Row here(DeviceView view) {
        return new Row(view.address(), view.inFleet(locator.name(), hearersOf(view.address())));
    }

    /** In the order of their addresses. */
    private Flux<Row> elsewhere(List<DeviceAddress> addresses, DeviceFilter filter, Invocation call) {
        Map<String, List<DeviceAddress>> byGateway =
                loop.call(() -> addresses.stream().collect(Collectors.groupingBy(locator::viewerOf)));
        return Flux.fromIterable(byGateway.entrySet())
                .flatMap(part -> from(part.getKey(), part.getValue(), filter, call))
                .sort(Comparator.comparing(Row::address));
    }

    private Flux<Row> from(String gateway, List<DeviceAddress> addresses, DeviceFilter filter, Invocation call) {
        return remote.fetch(gateway, addresses, filter, call.permit().caller().may(Action.SETTINGS))
                .switchIfEmpty(loop.callWhenFree(() -> fromDigests(addresses, filter)))
                .flatMapIterable(views -> views)
                .map(view -> row((ObjectNode) view, gateway));
    }

    private Row row(ObjectNode view, String from) {
        DeviceAddress address = DeviceAddress.parse(view.path("address").asString());
        return new Row(address, view.put("gateway", from).putPOJO("heardBy", hearersOf(address)));
    }

    /** A gateway that does not answer must not make its devices vanish from a list, so what is known of them is given. */
    private List<JsonNode> fromDigests(List<DeviceAddress> addresses, DeviceFilter filter) {
        return addresses.stream()
                .map(address -> {
                    Integer rssi = hearersOf(address).stream()
                            .findFirst()
                            .map(Hearer::rssi)
                            .orElse(null);
                    return locator.sketchOf(
                            address, new Advertisement(null, rssi, null, List.of(), Map.of(), Map.of()));
                })
                .filter(filter::matches)
                .map(view -> Json.readOwn(Json.write(view)))
                .toList();
    }

    private List<Hearer> hearersOf(DeviceAddress device) {
        return loop.call(() -> locator.hearersOf(device));
    }
}
