package io.gattway.fleet.sightings;

import static java.time.Duration.ofSeconds;

import io.gattway.device.DeviceFilter;
import io.gattway.device.DeviceView;
import io.gattway.device.Devices;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.messaging.MessagingFault;
import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.json.Arguments;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/**
 * Fetches devices from the gateways that hear them, and serves this gateway's own to the others. So names and readings
 * cross the network only when a client asks. Its methods may be called from any thread.
 */
public final class RemoteViews implements Membership.Listener {

    private static final Duration PATIENCE = ofSeconds(2);

    private record Question(List<DeviceAddress> devices, DeviceFilter filter, boolean revealed) {}

    private record Answer(List<DeviceView> devices) {}

    private final Loop loop;
    private final String name;
    private final Devices devices;
    private volatile @Nullable Channel channel;

    public RemoteViews(Loop loop, String name, Devices devices) {
        this.loop = loop;
        this.name = name;
        this.devices = devices;
    }

    @Override
    public void joined(Channel opened) {
        channel = opened;
        opened.serve(
                subjectOf(name),
                message -> Mono.justOrEmpty(Wire.read(message, RemoteViews::question))
                        .flatMap(this::answer)
                        .map(Wire::write));
    }

    @Override
    public void left() {
        channel = null;
    }

    /** Those that pass the filter, as that gateway's release prints them. Empty if it does not answer. */
    Mono<List<JsonNode>> fetch(String gateway, List<DeviceAddress> wanted, DeviceFilter filter, boolean revealed) {
        Mono<List<JsonNode>> answer = Mono.justOrEmpty(channel)
                .flatMap(open -> open.request(subjectOf(gateway), Wire.write(new Question(wanted, filter, revealed))))
                .flatMap(message -> Mono.justOrEmpty(Wire.read(
                        message, json -> json.required("devices").valueStream().toList())))
                .onErrorComplete(MessagingFault.class);
        return Mono.firstWithSignal(answer, loop.delay(PATIENCE).then(Mono.empty()));
    }

    private Mono<Answer> answer(Question question) {
        return Flux.fromIterable(question.devices())
                .concatMap(device -> devices.get(device.toString()).onErrorComplete(GattException.class))
                .filter(question.filter()::matches)
                .map(view -> question.revealed() ? view.revealed() : view)
                .collectList()
                .map(Answer::new);
    }

    private static Question question(JsonNode json) {
        return new Question(
                json.required("devices")
                        .valueStream()
                        .map(device -> DeviceAddress.parse(device.stringValue()))
                        .toList(),
                DeviceFilter.parse(Arguments.ofJson(json.required("filter"), "filter")),
                json.path("revealed").asBoolean(false));
    }

    private static String subjectOf(String gateway) {
        return "gattway.gateway." + gateway + ".devices";
    }
}
