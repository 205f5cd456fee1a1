package io.gattway.radio.bluez.agent;

import static java.time.Duration.ofSeconds;

import io.gattway.loop.Alarm;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import io.gattway.radio.bluez.client.BluezClient;
import io.gattway.radio.bluez.client.BluezErrors;
import io.gattway.radio.bluez.dbus.BusCall;
import io.gattway.radio.bluez.dbus.BusError;
import io.gattway.radio.bluez.dbus.BusNames;
import java.time.Duration;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.types.Variant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;

/**
 * Our agent's place among BlueZ's agents: last, except while it is claimed.
 *
 * <p>The default agent gets the questions of every pairing that no program has started, and cannot
 * pass one on. So it must be ours while a request of ours may set off a pairing, since another
 * program's might say yes to anything, and it must be the desktop's at all other times.
 */
public final class AgentRegistration {

    private static final Logger log = LoggerFactory.getLogger(AgentRegistration.class);

    private static final DBusPath PATH = new DBusPath("/io/gattway/agent");
    /** Bridges the pauses in a series of claims. */
    private static final Duration LINGER = ofSeconds(1);
    /** Time for a person to try again. */
    private static final Duration GIVING_WAY = ofSeconds(60);
    /** Linux holds back an adapter's settings while it connects, which may take it 20 s. */
    private static final Duration SETTINGS_DELAY = ofSeconds(25);

    private final Loop loop;
    private final BluezClient bluez;
    private final String capability;
    private final boolean claimDefault;
    private final Leases claims;
    private final Leases lastingClaims;
    private final Leases standingBack;
    private final Alarm linger;
    private final Alarm givingWay;

    private boolean registered;
    private boolean isDefault;

    /** Another program's question has reached us during a claim, so we are in the way even if we never asked to be. */
    private boolean mustGoLast;

    private @Nullable Long unregisteredAt;

    public AgentRegistration(Loop loop, BluezClient bluez, String capability, boolean claimDefault) {
        this.loop = loop;
        this.bluez = bluez;
        this.capability = capability;
        this.claimDefault = claimDefault;
        this.claims = new Leases(loop, this::claimsChanged);
        this.lastingClaims = new Leases(loop, this::claimsChanged);
        this.standingBack = new Leases(loop, this::reconcile);
        this.linger = new Alarm(loop);
        this.givingWay = new Alarm(loop);
    }

    public void register() {
        manage("RegisterAgent", "os", PATH, capability);
        registered = true;
        isDefault = false;
        mustGoLast = false;
        reconcile();
    }

    /** Makes ours the default agent, ahead of the next call, until the result is disposed. */
    public Disposable claim() {
        Disposable lease = claims.take();
        reconcile();
        return lease;
    }

    /** The same for as long as a setting or a hosted peripheral needs it. Such a claim gives way. */
    public Disposable claimLastingly() {
        Disposable lease = lastingClaims.take();
        reconcile();
        return lease;
    }

    /** Overrides all claims. A device on this very machine needs an agent of its own. */
    public Disposable standBack() {
        Disposable lease = standingBack.take();
        // It may be the default only for having come first.
        if (registered && claimDefault && standingBack.count() == 1) {
            goLast();
        }
        return lease;
    }

    /** We have refused a question that was not ours, so its next try should reach another agent. */
    void giveWay() {
        givingWay.set(GIVING_WAY, this::reconcile);
        // A claim for a request of ours stays, and we go last when it ends.
        if (claims.any()) {
            mustGoLast = true;
        } else {
            goLast();
        }
    }

    /** With no agent BlueZ makes an adapter unpairable, and misses our return if that comes first. */
    public void becameUnpairable(String adapter) {
        if (unregisteredAt != null && loop.since(unregisteredAt).compareTo(SETTINGS_DELAY) < 0) {
            send(BusCall.of(BusNames.adapterPath(adapter), BusNames.PROPERTIES, "Set")
                    .with("ssv", BusNames.ADAPTER, "Pairable", new Variant<>(true)));
        }
    }

    private void claimsChanged() {
        linger.set(LINGER, this::reconcile);
    }

    private void reconcile() {
        boolean claimed = claims.any() || (lastingClaims.any() && !givingWay.isSet());
        boolean wanted = claimDefault && claimed && !standingBack.any();
        boolean isFirst = isDefault || mustGoLast;
        if (registered && wanted && !isFirst) {
            isDefault = true;
            manage("RequestDefaultAgent", "o", PATH);
        } else if (!wanted && isFirst) {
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
        send(BusCall.of("/org/bluez", BusNames.AGENT_MANAGER, member).with(signature, arguments));
    }

    private void send(BusCall call) {
        bluez.call(call)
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
