package io.gattway.fleet.carrying;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.calls.Call;
import io.gattway.calls.CallDecorator;
import io.gattway.device.Devices;
import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.messaging.Wire;
import io.gattway.fleet.pipes.Peers;
import io.gattway.fleet.pipes.Reply;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import java.time.Duration;
import java.util.Set;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/**
 * Holds back the answer to a change of settings until the other gateways act on it too. A client's next call may come
 * in, or be run, at any of them.
 *
 * @param fingerprints is asked on the loop, and is the same on gateways whose settings of the device are
 */
public record SettingsWait(
        Loop loop, MemberList members, Peers peers, Devices devices, Function<DeviceAddress, String> fingerprints)
        implements CallDecorator {

    private static final String SERVICE = "settings.await";
    private static final Duration POLL = ofMillis(10);

    /** The change is safe in NATS, so a slow gateway is no reason to fail it. */
    private static final Duration PATIENCE = ofSeconds(1);

    private record Expected(DeviceAddress device, String fingerprint) {}

    public void serve() {
        peers.serve(
                SERVICE,
                request -> Mono.justOrEmpty(Wire.read(request.body(), Expected.class))
                        .flatMap(expected -> Mono.defer(() -> loop.delay(POLL))
                                .repeat(() -> !expected.equals(present(expected.device()))
                                        && loop.since(request.deadline()).isNegative())
                                .then())
                        .thenReturn(Reply.of(new byte[0])));
    }

    @Override
    public Call decorate(Call call) {
        if (!Set.of("updateDevice", "forgetDevice")
                .contains(call.documentation().id())) {
            return call;
        }
        return call.runningInstead(invocation -> {
            Expected before = present(devices.addressOf(invocation.device()));
            return call.handler()
                    .apply(invocation)
                    .singleOptional()
                    .delayUntil(result -> loop.enter(() -> awaitOthers(before)))
                    .flatMap(Mono::justOrEmpty);
        });
    }

    private Mono<Void> awaitOthers(Expected before) {
        Expected now = present(before.device());
        if (now.equals(before)) {
            return Mono.empty();
        }
        var request = new Peers.Outgoing(
                SERVICE, Wire.write(now).toArray(), loop.ticks() + PATIENCE.toNanos(), Claim.UNCOUNTED, 0);
        Mono<Void> all = Mono.when(members.online().keySet().stream()
                .map(gateway -> peers.request(gateway, request).onErrorComplete())
                .toList());
        return Mono.firstWithSignal(all, loop.delay(PATIENCE));
    }

    private Expected present(DeviceAddress device) {
        return loop.call(() -> new Expected(device, fingerprints.apply(device)));
    }
}
