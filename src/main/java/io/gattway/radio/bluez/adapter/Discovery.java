package io.gattway.radio.bluez.adapter;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Advertisement;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.radio.bluez.client.BluezClient;
import io.gattway.radio.bluez.dbus.BusCall;
import io.gattway.radio.bluez.dbus.BusError;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.freedesktop.dbus.types.Variant;
import reactor.core.publisher.Mono;

/** Our scan on one adapter, and its filter. */
public final class Discovery {

    /** Linux holds back these calls while it connects, which may take it 20 s. */
    private static final Duration CALL_TIMEOUT = ofSeconds(30);
    /** How long a scan may be silent before its RSSI filter is suspected. */
    private static final Duration TRIAL = ofSeconds(1);

    private static final int FAINTEST_RSSI = Advertisement.MIN_DBM;

    /** An RSSI filter makes BlueZ signal every change of signal, but Linux then drops reports that have none. */
    private enum RssiSupport {
        UNKNOWN,
        PRESENT,
        ABSENT
    }

    private final String adapter;
    private final BluezClient bluez;
    private final Alarm trial;

    private RssiSupport support = RssiSupport.UNKNOWN;
    private boolean running;
    private boolean stopWasRefused;
    private boolean filtersByRssi;
    private int threshold = FAINTEST_RSSI;

    Discovery(Loop loop, String adapter, BluezClient bluez) {
        this.adapter = adapter;
        this.bluez = bluez;
        this.trial = new Alarm(loop);
    }

    /** Whether our filter is in force. */
    public boolean isRunning() {
        return running;
    }

    public Mono<Void> start() {
        Mono<List<Object>> start = Mono.defer(() -> {
                    threshold = FAINTEST_RSSI;
                    return setFilter(support != RssiSupport.ABSENT);
                })
                .then(bluez.call(method("StartDiscovery")));
        // InProgress may mean that BlueZ still counts an earlier scan of ours.
        Mono<List<Object>> afresh = stop().onErrorComplete().then(start);
        // Linux refuses to stop a scan that it has just ended for a connect. BlueZ then takes it to be running,
        // and answers a start without scanning. Only another stop corrects that, and a stop needs a start.
        Mono<List<Object>> forCertain = start.onErrorResume(BusError.ofKind("InProgress"), stuck -> afresh)
                .then(Mono.defer(() -> stopWasRefused ? afresh : Mono.empty()));
        return BluezClient.onAdapter(adapter, forCertain)
                .doOnSubscribe(subscription -> running = true)
                .doOnSuccess(started -> {
                    running = true;
                    trial.set(TRIAL, this::fitFilter);
                })
                .doOnError(failure -> ended());
    }

    public Mono<Void> stop() {
        Mono<List<Object>> stop = bluez.call(method("StopDiscovery"))
                .doOnSuccess(stopped -> stopWasRefused = false)
                .doOnError(BusError.ofKind("InProgress"), refused -> stopWasRefused = true);
        return BluezClient.onAdapter(adapter, stop)
                .doOnSubscribe(subscription -> trial.cancel())
                .doOnTerminate(this::ended);
    }

    /** A changed filter restarts the controller's scan. Stopping would also make BlueZ drop all beacons. */
    public Mono<Void> refresh() {
        return Mono.defer(() -> {
            if (support != RssiSupport.PRESENT) {
                return stop().onErrorComplete().then(start());
            }
            threshold = threshold == FAINTEST_RSSI ? FAINTEST_RSSI + 1 : FAINTEST_RSSI;
            return BluezClient.onAdapter(adapter, setFilter(true));
        });
    }

    public void heard(boolean withRssi) {
        if (support != RssiSupport.PRESENT) {
            support = withRssi ? RssiSupport.PRESENT : RssiSupport.ABSENT;
            if (running && withRssi) {
                trial.set(TRIAL, this::fitFilter);
            }
        }
    }

    public void ended() {
        running = false;
        trial.cancel();
    }

    private void fitFilter() {
        boolean wanted = support == RssiSupport.PRESENT;
        if (wanted != filtersByRssi) {
            setFilter(wanted).onErrorComplete(BusError.class).subscribe();
        }
    }

    // Without a filter BlueZ skips most broadcasters, and without DuplicateData it piles up old data.
    private Mono<List<Object>> setFilter(boolean byRssi) {
        Map<String, Variant<?>> filter = new HashMap<>();
        filter.put("Transport", new Variant<>("le"));
        filter.put("DuplicateData", new Variant<>(true));
        if (byRssi) {
            filter.put("RSSI", new Variant<>((short) threshold));
        }
        filtersByRssi = byRssi;
        return bluez.call(method("SetDiscoveryFilter").with("a{sv}", filter));
    }

    private BusCall method(String member) {
        return BluezClient.adapterMethod(adapter, member).within(CALL_TIMEOUT);
    }
}
