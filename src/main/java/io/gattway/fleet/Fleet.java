package io.gattway.fleet;

import io.gattway.calls.CallDecorator;
import io.gattway.device.DeviceObservation;
import io.gattway.device.Devices;
import io.gattway.device.Gateway;
import io.gattway.device.GatewayStatus;
import io.gattway.fleet.members.Member;
import io.gattway.fleet.members.MemberState;
import io.gattway.fleet.members.Members;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.members.Roll;
import io.gattway.fleet.messaging.Messaging;
import io.gattway.fleet.pipes.Peers;
import io.gattway.fleet.reports.FleetPublishing;
import io.gattway.fleet.sightings.OneList;
import io.gattway.fleet.sightings.RemoteViews;
import io.gattway.fleet.sightings.Sharing;
import io.gattway.fleet.sightings.SightingTable;
import io.gattway.loop.Loop;
import io.gattway.memory.Pool;
import io.gattway.publishing.Colleagues;
import io.gattway.publishing.EventSource;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;

/** Puts this gateway's part of the fleet together, and starts and stops it. Its methods may be called from any thread. */
public final class Fleet {

    /** This gateway. {@code url} is asked only once it has started. */
    public record Self(String name, Supplier<String> url, String version, Gateway gateway) {}

    private final Loop loop;
    private final Self self;
    private final String run;
    private final SightingTable sightings;
    private final OneList list;
    private final Members others;
    private final Membership membership;
    private final Roll roll;
    private final Peers peers;
    private final Colleagues colleagues;

    public Fleet(Loop loop, Messaging messaging, Self self, Pool calls, int maxSightings) {
        this.loop = loop;
        this.self = self;
        this.run = HexFormat.of().toHexDigits(loop.random().nextLong());
        this.sightings = new SightingTable(loop, maxSightings);
        DeviceObservation observation = self.gateway().observation();
        Devices devices = self.gateway().devices();
        var sharing = new Sharing(loop, self.name(), observation, sightings);
        var remote = new RemoteViews(loop, self.name(), devices);
        this.list = new OneList(loop, self.name(), observation, devices, sightings, sharing, remote);
        this.others = new Members(loop, sharing);
        this.membership = new Membership(loop, messaging, self.name(), this::describeSelf, others);
        this.roll = new Roll(self.name(), run, others, membership);
        this.peers = new Peers(loop, self.name(), calls);
        others.listen(peers);
        membership.listen(peers);
        membership.listen(sharing);
        membership.listen(remote);
        this.colleagues = new FleetPublishing(
                loop,
                observation,
                membership,
                others,
                roll,
                peers,
                EventSource.of(self.gateway().streams()));
    }

    /** Lets the MQTT bridge publish for the whole fleet. */
    public Colleagues colleagues() {
        return colleagues;
    }

    /** Has calls cover the whole fleet. */
    public CallDecorator calls() {
        return list;
    }

    public void join() {
        loop.execute(membership::start);
    }

    /** Completes once NATS knows that the gateway has left, or has had a few seconds to learn it. */
    public Mono<Void> leave() {
        return loop.enter(membership::stop);
    }

    /** Why the gateway is not in the fleet, if that is so. */
    public Optional<String> problem() {
        return loop.call(roll::problem);
    }

    /** By name, with this one. */
    public List<GatewayView> gateways() {
        return loop.call(
                () -> Stream.concat(Stream.of(ownView()), others.all().stream().map(GatewayView::of))
                        .sorted(Comparator.comparing(GatewayView::name))
                        .toList());
    }

    int sightings() {
        return loop.call(sightings::size);
    }

    long droppedSightings() {
        return loop.call(sightings::dropped);
    }

    long joins() {
        return loop.call(membership::joins);
    }

    private GatewayView ownView() {
        Member own = describeSelf(membership.joins());
        Optional<String> problem = membership.problem();
        return new GatewayView(
                self.name(),
                own.url(),
                problem.isEmpty() ? MemberState.ONLINE : MemberState.UNREACHABLE,
                own.adapters(),
                true,
                own.release(),
                problem.orElse(own.problem()));
    }

    private Member describeSelf(long join) {
        GatewayStatus status = self.gateway().status();
        return new Member(run, join, self.url().get(), self.version(), status.problem(), status.adapters());
    }
}
