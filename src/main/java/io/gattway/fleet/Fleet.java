package io.gattway.fleet;

import io.gattway.calls.Call;
import io.gattway.calls.CallDecorator;
import io.gattway.device.DeviceObservation;
import io.gattway.device.Devices;
import io.gattway.device.Gateway;
import io.gattway.device.GatewayStatus;
import io.gattway.device.LinkControl;
import io.gattway.fleet.carrying.CallRunner;
import io.gattway.fleet.carrying.CallSender;
import io.gattway.fleet.carrying.CarriedCalls;
import io.gattway.fleet.carrying.CarriedChannels;
import io.gattway.fleet.carrying.CarriedUploads;
import io.gattway.fleet.carrying.Router;
import io.gattway.fleet.carrying.SettingsWait;
import io.gattway.fleet.members.Member;
import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.members.MemberState;
import io.gattway.fleet.members.Members;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.messaging.Messaging;
import io.gattway.fleet.owners.OwnerChoice;
import io.gattway.fleet.owners.Owners;
import io.gattway.fleet.owners.Roaming;
import io.gattway.fleet.owners.Searches;
import io.gattway.fleet.owners.Vacancies;
import io.gattway.fleet.pipes.Peers;
import io.gattway.fleet.reports.FleetPublishing;
import io.gattway.fleet.settings.LedgerStore;
import io.gattway.fleet.settings.SharedSettings;
import io.gattway.fleet.sightings.DeviceLocator;
import io.gattway.fleet.sightings.OneList;
import io.gattway.fleet.sightings.RemoteViews;
import io.gattway.fleet.sightings.Sharing;
import io.gattway.fleet.sightings.SightingTable;
import io.gattway.fleet.streams.FeedServer;
import io.gattway.fleet.streams.MergedStreams;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import io.gattway.memory.Pool;
import io.gattway.publishing.Colleagues;
import io.gattway.spool.Spool;
import java.time.Duration;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** Puts this gateway's part of the fleet together, and starts and stops it. Its methods may be called from any thread. */
public final class Fleet {

    /** This gateway. {@code url} is asked only once it has started, and {@code calls} is the pool of memory for calls. */
    public record Self(
            String name,
            Supplier<String> url,
            String version,
            Gateway gateway,
            Pool calls,
            Spool spool,
            LedgerStore ledger) {}

    private static final Duration REVIEW = Duration.ofMillis(500);

    private final Loop loop;
    private final Self self;
    private final String run;
    private final SightingTable sightings;
    private final Members others;
    private final Membership membership;
    private final MemberList members;
    private final Colleagues colleagues;
    private final SharedSettings settings;
    private final Owners owners;
    private final Roaming roaming;
    private final Vacancies vacancies;
    private final CallSender sender;
    private final List<CallDecorator> decorators;
    private final Disposable.Swap reviews = Disposables.swap();

    /** Make it before the gateway starts, and not on the loop, as it reads a file. */
    public Fleet(Loop loop, Messaging messaging, Self self, int maxSightings) {
        String name = self.name();
        Gateway gateway = self.gateway();
        DeviceObservation observation = gateway.observation();
        Devices devices = gateway.devices();
        LinkControl links = gateway.linkControl();
        this.loop = loop;
        this.self = self;
        this.run = HexFormat.of().toHexDigits(loop.random().nextLong());
        this.others = new Members(loop);
        this.membership = new Membership(loop, messaging, name, this::describeSelf, others);
        this.members = new MemberList(name, run, others, membership);
        var peers = new Peers(loop, name, self.calls());

        this.settings = new SharedSettings(loop, gateway.settingsReplica(), self.ledger());
        this.owners = new Owners(loop, members, links);
        this.sightings = new SightingTable(loop, maxSightings);
        var locator = new DeviceLocator(members, observation, sightings, owners.leases()::holderOf);
        var sharing = new Sharing(loop, name, observation, sightings);
        var remote = new RemoteViews(loop, name, devices);

        var searches = new Searches(loop, members, links, sharing::scanFor);
        this.roaming = new Roaming(loop, members, owners, links, searches, locator::isPairedElsewhere);
        this.vacancies = new Vacancies(members, owners.leases(), links, searches);
        links.decideBy(owners);

        var uploads = new CarriedUploads(loop, name, peers, self.spool());
        uploads.serve();
        var channels = new CarriedChannels(loop, peers);
        channels.serve();
        var runner = new CallRunner(loop, name, devices, owners, links, uploads, channels);
        runner.serveOn(peers);
        this.sender = new CallSender(loop, name, runner, peers, uploads, channels);
        var router =
                new Router(loop, owners.leases(), new OwnerChoice(loop, members, searches, locator::hearersOf), sender);

        var feeds = new FeedServer(loop, gateway.streams(), observation);
        feeds.serveOn(peers);
        var streams = new MergedStreams(
                loop, members, peers, feeds, gateway.premises().events(), devices, locator);

        var settingsWait = new SettingsWait(loop, members, peers, devices, settings::fingerprintOf);
        settingsWait.serve();

        // The innermost is first.
        this.decorators = List.of(
                settingsWait,
                new CarriedCalls(loop, members, gateway, locator, owners.leases(), runner, sender, router),
                new OneList(loop, devices, locator, sharing, remote),
                streams);
        // The pipes come first, as the others use them when they are told.
        Stream.of(peers, settings, sharing, remote, searches, owners.leases(), streams)
                .forEach(membership::listen);
        Stream.of(peers, sharing, streams).forEach(others::listen);
        this.colleagues = new FleetPublishing(
                loop,
                observation,
                membership,
                others,
                members,
                peers,
                (types, filter) -> streams.events(List.of(), types, filter, null));
    }

    /** Has calls cover the whole fleet. */
    public CallDecorator calls() {
        return call -> {
            Call decorated = call;
            for (CallDecorator decorator : decorators) {
                decorated = decorator.decorate(decorated);
            }
            return decorated;
        };
    }

    /** Lets the MQTT bridge publish for the whole fleet. */
    public Colleagues colleagues() {
        return colleagues;
    }

    public void join() {
        loop.execute(() -> {
            membership.start();
            reviews.update(loop.repeat(REVIEW, round -> {
                roaming.review();
                vacancies.review();
            }));
        });
    }

    /** Completes once NATS knows that the gateway has left, or has had a few seconds to learn it. */
    public Mono<Void> leave() {
        return loop.enter(() -> {
            reviews.dispose();
            roaming.stop();
            return membership.stop();
        });
    }

    /** Why the gateway is not in the fleet, if that is so. */
    public Optional<String> problem() {
        return loop.call(members::problem);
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

    boolean owns(DeviceAddress device) {
        return loop.call(() -> owners.owns(device));
    }

    int clashes() {
        return loop.call(() -> settings.clashes().size());
    }

    int ownedDevices() {
        return loop.call(() -> owners.leases().owned().size());
    }

    long handovers() {
        return loop.call(roaming::handovers);
    }

    long carriedCalls() {
        return loop.call(sender::carried);
    }

    long unknownOutcomes() {
        return loop.call(sender::cutShort);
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
                problem.orElse(own.problem()),
                own.devices(),
                own.clashes(),
                settings.clashes());
    }

    private Member describeSelf(long join) {
        GatewayStatus status = self.gateway().status();
        return new Member(
                run,
                join,
                self.url().get(),
                self.version(),
                status.problem(),
                status.adapters(),
                owners.leases().owned().size(),
                settings.clashes().size());
    }
}
