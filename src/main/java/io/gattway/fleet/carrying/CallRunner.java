package io.gattway.fleet.carrying;

import io.gattway.calls.Call;
import io.gattway.calls.Content;
import io.gattway.calls.Invocation;
import io.gattway.device.Devices;
import io.gattway.device.Gateway;
import io.gattway.device.LinkControl;
import io.gattway.events.Event;
import io.gattway.fleet.messaging.Wire;
import io.gattway.fleet.owners.Moved;
import io.gattway.fleet.owners.Owners;
import io.gattway.fleet.pipes.Peers;
import io.gattway.fleet.pipes.Request;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Runs calls on this gateway, whether they came in here or at another. Use it on the loop. */
public final class CallRunner {

    static final String SERVICE = "calls";

    private static final Logger log = LoggerFactory.getLogger(CallRunner.class);

    private final Loop loop;
    private final String name;
    private final Devices devices;
    private final Owners owners;
    private final LinkControl links;
    private final CarriedUploads uploads;
    private final CarriedChannels channels;
    private final Map<String, Call> calls = new ConcurrentHashMap<>();

    public CallRunner(
            Loop loop,
            String name,
            Devices devices,
            Owners owners,
            LinkControl links,
            CarriedUploads uploads,
            CarriedChannels channels) {
        this.channels = channels;
        this.uploads = uploads;
        this.loop = loop;
        this.name = name;
        this.devices = devices;
        this.owners = owners;
        this.links = links;
    }

    public void serveOn(Peers peers) {
        peers.serve(
                SERVICE,
                request -> Mono.defer(() -> serve(request))
                        .flatMap(result -> result instanceof Content.Packets packets
                                ? channels.offer(packets.channel())
                                : Mono.just(Answers.of(result)))
                        .switchIfEmpty(Mono.fromSupplier(() -> Answers.of(null)))
                        .onErrorResume(failure -> {
                            if (!(failure instanceof GattException)) {
                                log.error("A call from another gateway has failed", failure);
                            }
                            return Mono.just(Answers.ofFailure(GattException.from(failure)));
                        }));
    }

    /** It may be called from any thread. */
    void offer(Call call) {
        calls.put(RoutedCall.nameOf(call), call);
    }

    Mono<Object> run(RoutedCall routed, RoutedCall.Reason reason) {
        Call call = calls.get(routed.call());
        if (call == null) {
            return Mono.error(tooOld());
        }
        DeviceAddress device = routed.device();
        if (device == null) {
            return start(call, routed);
        }
        Mono<Void> admission = reason == RoutedCall.Reason.ASKED ? Mono.empty() : admit(device, routed, reason);
        return admission
                .then(start(call, routed))
                .map(result -> result instanceof Content.Events stream ? whileOwned(device, stream.events()) : result)
                .doOnSuccess(result -> owners.noteHold(device))
                .onErrorMap(
                        GattException.class,
                        failure ->
                                failure.detail().equals(Gateway.shuttingDown().detail())
                                        ? Moved.marked(failure)
                                        : failure);
    }

    private Mono<Object> serve(Request request) {
        Wire.Split parts = Wire.split(request.body());
        // Its text and its tree, and then what a call takes that came over HTTP.
        request.memory().add(6L * parts.head().length + 3L * parts.rest().length + 4096);
        RoutedCall.Message message =
                Wire.read(parts.head(), RoutedCall.Message.class).orElseThrow(this::tooOld);
        RoutedCall routed = RoutedCall.of(message, parts.rest(), request, devices);
        return message.upload() == null || !calls.containsKey(routed.call())
                ? run(routed, message.reason())
                : uploads.fetching(message.upload(), request, file -> run(routed.with(file), message.reason()));
    }

    private Mono<Void> admit(DeviceAddress device, RoutedCall routed, RoutedCall.Reason reason) {
        return loop.within(
                loop.until(routed.deadline()),
                owners.admit(device, reason == RoutedCall.Reason.CHOSEN),
                () -> routed.failure(
                        ErrorCode.TIMEOUT.because(
                                "The gateway %s did not get the device's lease in time.".formatted(name)),
                        Outcome.NOT_SENT));
    }

    /** The call gets the time that is left, so one that has been held up on its way is not run at all. */
    private Mono<Object> start(Call call, RoutedCall routed) {
        return Mono.defer(() -> {
            long left = loop.until(routed.deadline()).toMillis();
            if (left < 1) {
                return Mono.error(routed.failure(
                        ErrorCode.TIMEOUT.because(
                                "The call reached the gateway %s after its deadline. Allow more with timeout=."
                                        .formatted(name)),
                        Outcome.NOT_SENT));
            }
            Invocation given = routed.invocation();
            if (!call.waitsForDevice()) {
                return call.handler().apply(given);
            }
            String rest = Text.of(Duration.ofMillis(left));
            return call.handler()
                    .apply(routed.with(given.target(), given.arguments().with("timeout", rest), routed.deadline())
                            .invocation())
                    // The client knows only the timeout that it has given.
                    .onErrorMap(
                            GattException.class,
                            failure -> left < given.options().timeout().toMillis()
                                            && !loop.since(routed.deadline())
                                                    .plusMillis(2)
                                                    .isNegative()
                                    ? failure.rewording(
                                            " " + rest,
                                            " " + Text.of(given.options().timeout()))
                                    : failure);
        });
    }

    private OpenStream whileOwned(DeviceAddress device, Flux<Event> events) {
        return loop.call(() -> new OpenStream(
                name, links.layoutOf(device).orElse(null), events.takeUntilOther(owners.whenLost(device))));
    }

    private GattException tooOld() {
        return ErrorCode.OPERATION_NOT_SUPPORTED.because(
                "The gateway %s does not know this call. Upgrade it.".formatted(name));
    }
}
