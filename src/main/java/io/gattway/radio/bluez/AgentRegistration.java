package io.gattway.radio.bluez;

import static java.time.Duration.ofSeconds;

import io.gattway.loop.Alarm;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.types.Variant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/**
 * Our agent's place among BlueZ's agents: last, except while it is claimed.
 *
 * <p>The default agent gets the questions of every pairing that no program has started, and cannot
 * pass one on. So it must be ours while a request of ours may set off a pairing, since another
 * program's might say yes to anything, and it must be the desktop's at all other times.
 */
final class AgentRegistration {

    private static final Logger log = LoggerFactory.getLogger(AgentRegistration.class);

    private static final DBusPath PATH = new DBusPath("/io/gattway/agent");
    /** Bridges the pauses in a series of claims. */
    private static final Duration LINGER = ofSeconds(1);
    /** Time for a person to try again. */
    private static final Duration GIVING_WAY = ofSeconds(60);
    /** Linux holds back an adapter's settings while it connects, which may take it 20 s. */
    private static final Duration SETTINGS_DELAY = ofSeconds(25);

    private final Loop loop;
    private final AgentSettings settings;
    private final Function<BusCall, Mono<List<Object>>> bluez;
    private final Leases claims;
    private final Leases lastingClaims;
    private final Leases standingBack;
    private final Alarm linger;
    private final Alarm givingWay;

    private boolean registered;
    private boolean isDefault;
    private @Nullable Long unregisteredAt;

    AgentRegistration(Loop loop, AgentSettings settings, Function<BusCall, Mono<List<Object>>> bluez) {
        this.loop = loop;
        this.settings = settings;
        this.bluez = bluez;
        this.claims = new Leases(loop, this::claimsChanged);
        this.lastingClaims = new Leases(loop, this::claimsChanged);
        this.standingBack = new Leases(loop, this::reconcile);
        this.linger = new Alarm(loop);
        this.givingWay = new Alarm(loop);
    }

    void register() {
        manage("RegisterAgent", "os", PATH, settings.capability().bluezName);
        registered = true;
        isDefault = false;
        reconcile();
    }

    /** Makes ours the default agent, ahead of the next call, until the result is disposed. */
    Disposable claim() {
        Disposable lease = claims.take();
        reconcile();
        return lease;
    }

    /** The same for as long as a setting or a hosted peripheral needs it. Such a claim gives way. */
    Disposable claimLastingly() {
        Disposable lease = lastingClaims.take();
        reconcile();
        return lease;
    }

    /** Overrides all claims. A device on this very machine needs an agent of its own. */
    Disposable standBack() {
        Disposable lease = standingBack.take();
        // It may be the default only for having come first.
        if (registered && settings.claimDefault() && standingBack.count() == 1) {
            goLast();
        }
        return lease;
    }

    /** We have refused a question that was not ours, so its next try should reach another agent. */
    void giveWay() {
        givingWay.set(GIVING_WAY, this::reconcile);
        // A claim for a request of ours stays, and we go last when it ends.
        isDefault |= claims.any();
        if (!claims.any()) {
            goLast();
        }
    }

    /** With no agent BlueZ makes an adapter unpairable, and misses our return if that comes first. */
    void becameUnpairable(String adapter) {
        if (unregisteredAt != null && loop.since(unregisteredAt).compareTo(SETTINGS_DELAY) < 0) {
            send(BusCall.of(Names.adapterPath(adapter), Names.PROPERTIES, "Set")
                    .with("ssv", Names.ADAPTER, "Pairable", new Variant<>(true)));
        }
    }

    private void claimsChanged() {
        linger.set(LINGER, this::reconcile);
    }

    private void reconcile() {
        boolean claimed = claims.any() || (lastingClaims.any() && !givingWay.isSet());
        boolean wanted = settings.claimDefault() && claimed && !standingBack.any();
        if (registered && wanted && !isDefault) {
            isDefault = true;
            manage("RequestDefaultAgent", "o", PATH);
        } else if (!wanted && isDefault) {
            goLast();
        }
    }

    // BlueZ has no call for giving up the default but this.
    private void goLast() {
        unregisteredAt = loop.ticks();
        manage("UnregisterAgent", "o", PATH);
        register();
    }

    private void manage(String member, String signature, Object... arguments) {
        send(BusCall.of("/org/bluez", Names.AGENT_MANAGER, member).with(signature, arguments));
    }

    private void send(BusCall call) {
        bluez.apply(call)
                .doOnError(BusError.class, error -> {
                    // Busy means that BlueZ is making the same change.
                    if (!error.name().equals(BusError.NOT_SENT) && !error.kind().equals("Busy")) {
                        log.warn("Pairing may not work: {} failed with {}", call.member(), BluezErrors.describe(error));
                    }
                })
                .onErrorComplete(BusError.class)
                .subscribe();
    }
}
