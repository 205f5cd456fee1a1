package io.gattway.fleet.sightings;

import static java.time.Duration.ofMinutes;

import io.gattway.device.DeviceObservation;
import io.gattway.fleet.members.Members;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.messaging.Wire;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;

/** Exchanges digests with the other gateways while this one is in the fleet, and scans when one of them asks. Use it on the loop. */
public final class Sharing implements Membership.Listener, Members.Listener {

    private static final String SCAN = "gattway.scan";
    private static final Duration MAX_SCAN = ofMinutes(5);

    private record ScanRequest(String gateway, long millis) {}

    private final Loop loop;
    private final String name;
    private final DeviceObservation gateway;
    private final SightingTable table;
    private final Disposable.Swap sweeping = Disposables.swap();

    /** All that are asked for share one scan, which ends with the last of them. */
    private final Disposable.Swap scan = Disposables.swap();

    private final Alarm scanEnd;
    private long scanUntil;
    private @Nullable Channel channel;
    private @Nullable DigestSender digests;

    public Sharing(Loop loop, String name, DeviceObservation gateway, SightingTable table) {
        this.loop = loop;
        this.name = name;
        this.gateway = gateway;
        this.table = table;
        this.scanEnd = new Alarm(loop);
    }

    /** Asks the other gateways to scan for so long. */
    void askToScan(Duration time) {
        if (channel != null) {
            channel.publish(SCAN, Wire.write(new ScanRequest(name, time.toMillis())));
        }
    }

    @Override
    public void joined(Channel opened) {
        channel = opened;
        digests = new DigestSender(loop, name, gateway::receptions, opened);
        sweeping.update(loop.repeat(DigestSender.REFRESH.dividedBy(2), round -> table.forgetStale()));
        opened.subscribe(
                Digest.SUBJECT,
                message -> Digest.parse(message)
                        .filter(digest -> !digest.gateway().equals(name))
                        .ifPresent(digest -> whileOn(opened, () -> table.apply(digest))));
        opened.subscribe(
                SCAN,
                message -> Wire.read(
                                message,
                                json -> new ScanRequest(
                                        json.required("gateway").stringValue(),
                                        json.required("millis").longValue()))
                        .filter(request -> !request.gateway().equals(name))
                        .ifPresent(request -> whileOn(opened, () -> scanFor(Duration.ofMillis(request.millis())))));
    }

    /** What the others hear is no longer known, and could not be reached anyway. */
    @Override
    public void left() {
        Optional.ofNullable(digests).ifPresent(DigestSender::stop);
        digests = null;
        channel = null;
        sweeping.update(null);
        scanEnd.cancel();
        scan.update(null);
        table.clear();
    }

    @Override
    public void arrived(String member) {
        Optional.ofNullable(digests).ifPresent(DigestSender::repeatAll);
    }

    @Override
    public void departed(String member) {
        table.forget(member);
    }

    /** Makes this gateway scan for the fleet. */
    public void scanFor(Duration wanted) {
        Duration time = Collections.min(List.of(wanted, MAX_SCAN));
        if (scanEnd.isSet() && time.plus(loop.since(scanUntil)).isNegative()) {
            return;
        }
        scanUntil = loop.ticks() + time.toNanos();
        scan.update(gateway.scan());
        scanEnd.set(time, () -> {
            // The gateway that has asked is about to make its list.
            Optional.ofNullable(digests).ifPresent(DigestSender::send);
            scan.update(null);
        });
    }

    private void whileOn(Channel opened, Runnable task) {
        loop.execute(() -> {
            if (opened.equals(channel)) {
                task.run();
            }
        });
    }
}
