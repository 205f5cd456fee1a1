package io.gattway.radio.sim;

import static java.time.Duration.ofMillis;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.radio.ConnectFault;
import io.gattway.radio.Link;
import io.gattway.radio.LinkLoss;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * One adapter's pending connects, handled as Linux does. It waits for any of the devices to advertise,
 * and then for that one's next advertisement, deaf to all else.
 */
final class SimulatedInitiator {

    private static final Duration POLL = ofMillis(100);

    private record Pending(SimulatedDevice device, MonoSink<Link> result, Alarm alarm) {}

    private final Loop loop;
    private final SimulatedAdapter adapter;
    private final List<Pending> pending = new ArrayList<>();

    private @Nullable Pending initiating;
    private int maxLinks = Integer.MAX_VALUE;
    private Duration patience = Duration.ofSeconds(20);
    private boolean refusesWhileBusy;

    SimulatedInitiator(Loop loop, SimulatedAdapter adapter) {
        this.loop = loop;
        this.adapter = adapter;
    }

    void limitLinks(int most) {
        maxLinks = most;
    }

    void giveUpAfter(Duration time) {
        patience = time;
    }

    void refuseWhileBusy() {
        refusesWhileBusy = true;
    }

    boolean isInitiating() {
        return initiating != null;
    }

    Mono<Link> connect(SimulatedDevice device) {
        return Mono.create(result -> {
            var connect = new Pending(device, result, new Alarm(loop));
            pending.add(connect);
            result.onDispose(() -> {
                pending.remove(connect);
                connect.alarm().cancel();
                initiating = connect.equals(initiating) ? null : initiating;
            });
            device.countAttempt();
            connect.alarm().set(device.file().latency(), () -> begin(connect));
        });
    }

    void failAll(GattException failure) {
        List.copyOf(pending).forEach(connect -> connect.result().error(failure));
    }

    private void begin(Pending connect) {
        if (refusesWhileBusy && (adapter.isScanning() || !pending.get(0).equals(connect))) {
            refuse(connect);
        } else if (connect.device().advertisesSlowly()) {
            listen(connect);
        } else {
            advertised(connect);
        }
    }

    private void listen(Pending connect) {
        SimulatedDevice device = connect.device();
        connect.alarm().set(device.advertisesSlowly() ? device.untilAdvertisement() : POLL, () -> advertised(connect));
    }

    private void advertised(Pending connect) {
        SimulatedDevice device = connect.device();
        if (initiating != null || !canBeReached(device)) {
            listen(connect);
        } else if (adapter.linkCount() >= maxLinks) {
            refuse(connect);
        } else if (device.advertisesSlowly()) {
            initiating = connect;
            awaitNextAdvertisement(connect, patience);
        } else {
            establish(connect);
        }
    }

    private void awaitNextAdvertisement(Pending connect, Duration left) {
        Duration wait = connect.device().untilAdvertisement();
        if (wait.compareTo(left) > 0) {
            connect.alarm().set(left, () -> refuse(connect));
            return;
        }
        connect.alarm().set(wait, () -> {
            if (canBeReached(connect.device())) {
                establish(connect);
            } else {
                awaitNextAdvertisement(connect, left.minus(wait));
            }
        });
    }

    private boolean canBeReached(SimulatedDevice device) {
        return !adapter.answeringFor(device).isEmpty();
    }

    private void establish(Pending connect) {
        List<SimulatedDevice> answering = adapter.answeringFor(connect.device());
        SimulatedDevice first =
                answering.get(answering.size() == 1 ? 0 : loop.random().nextInt(answering.size()));
        if (first.refusesThisConnect()) {
            fail(connect, new ConnectFault.Dropped(LinkLoss.UNTOLD), "%s aborted the connection.");
        } else {
            // As on BlueZ, the link serves every program that waits for it, so also the successor of a killed one.
            List<Pending> served = pending.stream()
                    .filter(other -> other.device().equals(connect.device()))
                    .toList();
            SimulatedLink link = adapter.link(first);
            served.get(0).result().success(link);
            served.stream().skip(1).forEach(later -> later.result().success(link.takenOver()));
        }
    }

    /** BlueZ then forgets a device that is not paired. */
    private void refuse(Pending connect) {
        if (!adapter.isBondedTo(connect.device())) {
            adapter.forget(connect.device().address());
        }
        fail(connect, new ConnectFault.Refused(), "The simulated controller made no link to %s.");
    }

    private static void fail(Pending connect, ConnectFault fault, String detail) {
        connect.result()
                .error(fault.markOn(ErrorCode.DEVICE_UNREACHABLE
                        .because(detail.formatted(connect.device().address()))
                        .asTransient()));
    }
}
