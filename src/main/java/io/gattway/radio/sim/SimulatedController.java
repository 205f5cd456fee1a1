package io.gattway.radio.sim;

import io.gattway.gatt.Ability;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.LinkParameters;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Phy;
import io.gattway.loop.Loop;
import io.gattway.radio.Controller;
import io.gattway.radio.L2capChannel;
import io.gattway.radio.LinkFailures;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** What a simulated adapter can do beyond GATT. */
final class SimulatedController implements Controller {

    private record Waiting(int receiveMtu, boolean encrypted, Sinks.One<L2capChannel> channel) {}

    private final Loop loop;
    private final SimulatedAdapter adapter;
    private final Map<Ability, String> remedies = new EnumMap<>(Ability.class);
    private final Map<Integer, Waiting> listeners = new HashMap<>();

    SimulatedController(Loop loop, SimulatedAdapter adapter) {
        this.loop = loop;
        this.adapter = adapter;
    }

    void withhold(Ability ability, String remedy) {
        remedies.put(ability, remedy);
    }

    @Override
    public Mono<Map<Ability, String>> remedies() {
        return Mono.fromSupplier(() -> Map.copyOf(remedies));
    }

    @Override
    public Mono<Integer> rssi(DeviceAddress device) {
        return linkTo(device)
                .mapNotNull(link -> link.device().advertisementAt(adapter).rssi());
    }

    @Override
    public Mono<LinkParameters> parameters(DeviceAddress device) {
        return linkTo(device).map(link -> link.layer().parameters);
    }

    @Override
    public Mono<Phy> phy(DeviceAddress device) {
        return linkTo(device).map(link -> link.layer().phy);
    }

    @Override
    public Mono<LinkParameters> update(DeviceAddress device, LinkParameters wanted) {
        return afterRoundTrip(device).map(link -> {
            Duration least = link.device().file().link().minInterval();
            LinkParameters granted = wanted.interval().compareTo(least) >= 0
                    ? wanted
                    : new LinkParameters(least, wanted.latency(), wanted.supervisionTimeout());
            if (granted.supervisionTimeout().compareTo(granted.longestSilence()) <= 0) {
                throw ErrorCode.OPERATION_NOT_SUPPORTED.because("The device has refused the request.");
            }
            link.layer().parameters = granted;
            return granted;
        });
    }

    @Override
    public Mono<Void> prefer(DeviceAddress device, Phy wanted) {
        return afterRoundTrip(device)
                .filter(link -> link.device().file().link().phys().contains(wanted))
                .doOnNext(link -> link.layer().phy = wanted)
                .then();
    }

    @Override
    public Mono<L2capChannel> open(DeviceAddress device, int psm, int receiveMtu) {
        return afterRoundTrip(device).map(link -> {
            var far = new SimulatedChannel(loop, adapter.address(), receiveMtu);
            Waiting host = link.device().firmware() instanceof SimulatedStage stage
                    ? stage.adapter().controller().listeners.get(psm)
                    : null;
            Integer mtu =
                    host == null ? link.device().file().link().echoes().get(psm) : Integer.valueOf(host.receiveMtu);
            if (mtu == null || (host != null && host.encrypted && !adapter.isBondedTo(link.device()))) {
                throw L2capChannel.refused(psm);
            }
            var near = new SimulatedChannel(loop, device, mtu);
            near.join(far);
            link.layer().add(far);
            if (host == null) {
                far.echo();
            } else {
                host.channel.tryEmitValue(far);
            }
            return near;
        });
    }

    @Override
    public Mono<Listener> listen(int psm, int receiveMtu, boolean encrypted) {
        return Mono.fromSupplier(() -> {
            var waiting = new Waiting(receiveMtu, encrypted, Sinks.unsafe().one());
            if (listeners.putIfAbsent(psm, waiting) != null) {
                throw L2capChannel.taken(psm);
            }
            return new Listener() {
                @Override
                public Mono<L2capChannel> accept() {
                    return waiting.channel.asMono();
                }

                @Override
                public void dispose() {
                    listeners.remove(psm, waiting);
                }
            };
        });
    }

    private Mono<SimulatedLink> linkTo(DeviceAddress device) {
        return Mono.fromSupplier(() -> adapter.linkTo(device).orElseThrow(() -> LinkFailures.lost(Outcome.NOT_SENT)));
    }

    private Mono<SimulatedLink> afterRoundTrip(DeviceAddress device) {
        return linkTo(device)
                .delayUntil(
                        link -> link.untilClosed(loop.delay(link.device().file().latency())));
    }
}
