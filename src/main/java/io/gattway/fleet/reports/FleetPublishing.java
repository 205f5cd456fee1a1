package io.gattway.fleet.reports;

import io.gattway.device.DeviceObservation;
import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.members.MemberState;
import io.gattway.fleet.members.Members;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.pipes.Peers;
import io.gattway.loop.Loop;
import io.gattway.memory.Pool;
import io.gattway.publishing.Colleagues;
import io.gattway.publishing.Duty;
import io.gattway.publishing.EventSource;
import io.gattway.publishing.ReportSource;
import io.gattway.publishing.Wanted;
import java.util.function.Consumer;
import reactor.core.Disposable;

/** Puts the relay and the election together. Every gateway of a fleet needs one, also one that has no MQTT. */
public final class FleetPublishing implements Colleagues {

    private final Loop loop;
    private final DeviceObservation gateway;
    private final Members others;
    private final MemberList members;
    private final Peers peers;
    private final EventSource events;
    private final Election election;

    /** Make it before the gateway joins. */
    public FleetPublishing(
            Loop loop,
            DeviceObservation gateway,
            Membership membership,
            Members others,
            MemberList members,
            Peers peers,
            EventSource events) {
        this.loop = loop;
        this.gateway = gateway;
        this.others = others;
        this.members = members;
        this.peers = peers;
        this.events = events;
        this.election = new Election(loop, members);
        var relay = new Relay(loop, gateway);
        peers.serve(Relay.SERVICE, relay);
        loop.execute(() -> gateway.start(relay));
        membership.listen(election);
        others.listen(election);
    }

    @Override
    public String name() {
        return members.name();
    }

    @Override
    public Disposable standFor(String prefix, Consumer<Duty> listener) {
        return election.standFor(prefix, listener);
    }

    @Override
    public ReportSource reports(Wanted wanted, Pool memory, Losses losses) {
        return new FleetReports(
                loop,
                gateway,
                listener -> new Feeds(loop, members, this::hasShutDown, peers, wanted, memory, losses, listener));
    }

    @Override
    public EventSource events() {
        return events;
    }

    private boolean hasShutDown(String member) {
        return others.all().stream()
                .anyMatch(other -> other.name().equals(member) && other.state() == MemberState.STOPPED);
    }
}
