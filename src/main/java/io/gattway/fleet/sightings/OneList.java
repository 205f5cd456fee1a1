package io.gattway.fleet.sightings;

import static java.time.Duration.ofMillis;
import static java.util.Objects.requireNonNull;

import io.gattway.calls.Call;
import io.gattway.calls.CallDecorator;
import io.gattway.calls.Content;
import io.gattway.calls.Invocation;
import io.gattway.device.DeviceFilter;
import io.gattway.device.DeviceObservation;
import io.gattway.device.DeviceView;
import io.gattway.device.Devices;
import io.gattway.device.Hearer;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Has the calls that list and show devices cover those of the whole fleet, each with the gateways that hear it. */
public record OneList(
        Loop loop,
        String name,
        DeviceObservation gateway,
        Devices devices,
        SightingTable table,
        Sharing sharing,
        RemoteViews remote)
        implements CallDecorator {

    private static final int PAGE = 32;

    /** What a list holds of other gateways' devices at one time. */
    private static final int PAGE_BYTES = 2 * PAGE * 4096;

    /** The others end their scan so much sooner, so that their last digest is here when the list is made. */
    private static final Duration DIGEST_LEAD = ofMillis(100);

    /** The one with the link comes first, and then the one with the strongest signal. */
    private static final Comparator<Hearer> BEST_FIRST = Comparator.comparing((Hearer hearer) -> !hearer.linked())
            .thenComparing(Hearer::rssi, Comparator.nullsLast(Comparator.reverseOrder()))
            .thenComparing(Hearer::gateway);

    /** A device as it will be printed. */
    private record Row(DeviceAddress address, Object view) {}

    @Override
    public Call decorate(Call call) {
        return switch (call.documentation().id()) {
            case "listDevices" -> call.runningInstead(invocation -> list(call, invocation));
            case "getDevice" -> call.runningInstead(invocation -> show(call, invocation));
            default -> call;
        };
    }

    private Mono<?> show(Call own, Invocation call) {
        return own.handler()
                .apply(call)
                .map(view -> here((DeviceView) view).view())
                .onErrorResume(
                        GattException.class,
                        unknown -> Mono.justOrEmpty(devices.findAddress(call.device()))
                                .flatMapMany(address -> elsewhere(List.of(address), DeviceFilter.ANY))
                                .next()
                                .map(Row::view)
                                .switchIfEmpty(Mono.error(unknown)));
    }

    private Mono<Content> list(Call own, Invocation call) {
        Mono<Content.Pages> local = own.handler().apply(call).cast(Content.Pages.class);
        DeviceFilter filter = DeviceFilter.parse(call.arguments());
        call.arguments()
                .scalar("scan", Text::parseDuration)
                .filter(time -> time.compareTo(DIGEST_LEAD) > 0)
                .ifPresent(time -> loop.execute(() -> sharing.askToScan(time.minus(DIGEST_LEAD))));
        return local.zipWhen(pages -> loop.callWhenFree(() -> onlyElsewhere(call)), (pages, addresses) -> {
            Flux<Row> ours = pages.pages().concatMapIterable(page -> page, 1).map(view -> here((DeviceView) view));
            Flux<Row> theirs = Flux.range(0, addresses.length)
                    .map(i -> new DeviceAddress(addresses[i]))
                    .buffer(PAGE)
                    .concatMap(page -> elsewhere(page, filter), 0);
            Flux<Row> all = Flux.mergeComparing(PAGE, Comparator.comparing(Row::address), ours, theirs)
                    .distinctUntilChanged(Row::address);
            return new Content.Pages(all.map(Row::view).buffer(PAGE), addresses.length == 0 ? pages.hint() : null);
        });
    }

    private long[] onlyElsewhere(Invocation call) {
        if (!table.devices().isEmpty()) {
            call.memory().add((long) table.devices().size() * Long.BYTES + PAGE_BYTES);
        }
        return table.devices().stream()
                .filter(device -> !gateway.isListed(device) && call.permit().mayUse(device))
                .mapToLong(DeviceAddress::bits)
                .sorted()
                .toArray();
    }

    private Row here(DeviceView view) {
        return new Row(view.address(), view.inFleet(name, hearersOf(view.address())));
    }

    /** In the order of their addresses, each as the gateway that receives it best has it. */
    private Flux<Row> elsewhere(List<DeviceAddress> addresses, DeviceFilter filter) {
        Map<DeviceAddress, List<Hearer>> hearers = new HashMap<>();
        Map<String, List<DeviceAddress>> byGateway = new HashMap<>();
        for (DeviceAddress device : addresses) {
            hearers.put(device, hearersOf(device));
            requireNonNull(hearers.get(device)).stream()
                    .findFirst()
                    .ifPresent(best -> byGateway
                            .computeIfAbsent(best.gateway(), first -> new ArrayList<>())
                            .add(device));
        }
        return Flux.fromIterable(byGateway.entrySet())
                .flatMap(part -> remote.fetch(part.getKey(), part.getValue(), filter)
                        .switchIfEmpty(Mono.fromSupplier(() -> fromDigests(part.getValue(), hearers, filter)))
                        .flatMapIterable(views -> views)
                        .map(view -> row((ObjectNode) view, part.getKey(), hearers)))
                .sort(Comparator.comparing(Row::address));
    }

    private static Row row(ObjectNode view, String from, Map<DeviceAddress, List<Hearer>> hearers) {
        DeviceAddress address = DeviceAddress.parse(view.path("address").asString());
        return new Row(address, view.put("gateway", from).putPOJO("heardBy", hearers.getOrDefault(address, List.of())));
    }

    /** A gateway that does not answer must not make its devices vanish from a list, so what is known of them is given. */
    private static List<JsonNode> fromDigests(
            List<DeviceAddress> addresses, Map<DeviceAddress, List<Hearer>> hearers, DeviceFilter filter) {
        return addresses.stream()
                .map(address -> {
                    Hearer best = requireNonNull(hearers.get(address)).get(0);
                    LinkState state = best.linked() ? LinkState.CONNECTED : LinkState.DISCONNECTED;
                    var heard = new Advertisement(null, best.rssi(), null, List.of(), Map.of(), Map.of());
                    return new DeviceView(
                            address,
                            null,
                            null,
                            best.rssi(),
                            state,
                            false,
                            null,
                            null,
                            heard,
                            null,
                            null,
                            false,
                            null,
                            List.of());
                })
                .filter(filter::matches)
                .map(view -> Json.readOwn(Json.write(view)))
                .toList();
    }

    private List<Hearer> hearersOf(DeviceAddress device) {
        return loop.call(() -> Stream.concat(
                        gateway.receptionOf(device).map(own -> new Hearer(name, own.rssi(), own.linked())).stream(),
                        table.hearersOf(device))
                .sorted(BEST_FIRST)
                .toList());
    }
}
