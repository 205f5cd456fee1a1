package io.gattway.device;

import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.TableChange;
import io.gattway.radio.LinkFailures;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** The subscriptions on one device. Across a change of table each stays with its characteristic, or ends. */
final class Feeds {

    private static final Logger log = LoggerFactory.getLogger(Feeds.class);

    private final Device device;
    private final Map<Integer, Feed> byHandle = new LinkedHashMap<>();
    private final Map<Integer, Disposable> disabling = new HashMap<>();

    Feeds(Device device) {
        this.device = device;
    }

    int size() {
        return byHandle.size();
    }

    /** The characteristic's feed, new if need be. Take a lease on its users at once. */
    Feed of(Characteristic characteristic) {
        return byHandle.computeIfAbsent(characteristic.handle(), handle -> new Feed(device, characteristic));
    }

    Optional<Feed> find(Attribute attribute) {
        return Optional.ofNullable(byHandle.get(attribute.handle()));
    }

    void notified(int handle, Bytes value) {
        Feed feed = byHandle.get(handle);
        if (feed != null) {
            feed.notified(value);
        }
    }

    void interrupted(GattException cause) {
        List.copyOf(byHandle.values()).forEach(feed -> feed.interrupted(cause));
    }

    void linkEnded() {
        disabling.values().forEach(Disposable::dispose);
        disabling.clear();
        interrupted(LinkFailures.lost(Outcome.UNKNOWN));
    }

    void resume(TableChange change) {
        List<Feed> feeds = List.copyOf(byHandle.values());
        List<Integer> oldHandles = List.copyOf(byHandle.keySet());
        byHandle.clear();
        for (Feed feed : feeds) {
            change.successorOf(feed.characteristic())
                    .ifPresentOrElse(
                            successor -> {
                                byHandle.put(successor.handle(), feed);
                                feed.resumeAs(successor);
                            },
                            () -> feed.end(
                                    ErrorCode.LAYOUT_CHANGED.because(
                                            "The characteristic is gone, or can no longer be told from its twins. Fetch the device's /services and subscribe again.")));
        }
        oldHandles.stream().filter(handle -> !byHandle.containsKey(handle)).forEach(this::disable);
    }

    void endAll(GattException cause) {
        List.copyOf(byHandle.values()).forEach(feed -> feed.end(cause));
    }

    void remove(Feed feed) {
        int handle = feed.characteristic().handle();
        if (byHandle.remove(handle, feed)) {
            disable(handle);
        }
    }

    private void disable(int handle) {
        if (device.state() != LinkState.CONNECTED || disabling.containsKey(handle)) {
            return;
        }
        var operation = new SwitchOperation(OperationKind.UNSUBSCRIBE, turn -> {
            disabling.remove(handle);
            // A new client may have come while this waited.
            return byHandle.containsKey(handle) ? Mono.empty() : turn.send(link -> link.unsubscribe(handle));
        });
        Disposable.Swap queued = Disposables.swap();
        disabling.put(handle, queued);
        queued.update(device.context()
                .loop()
                .awaitEnd(
                        device.queue()
                                .submit(operation, SwitchOperation.OPTIONS)
                                .then(),
                        () -> {},
                        failure -> {
                            disabling.remove(handle, queued);
                            log.debug(
                                    "Could not unsubscribe from handle {} of {}: {}",
                                    handle,
                                    device.address(),
                                    failure.detail());
                        }));
    }
}
