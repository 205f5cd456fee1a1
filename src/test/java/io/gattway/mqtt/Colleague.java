package io.gattway.mqtt;

import io.gattway.device.Gateway;
import io.gattway.fleet.FakeNats;
import io.gattway.fleet.members.Member;
import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.members.Members;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.pipes.Peers;
import io.gattway.fleet.reports.FleetPublishing;
import io.gattway.publishing.Colleagues;
import io.gattway.publishing.EventSource;
import io.gattway.testing.VirtualTime;
import java.time.Duration;
import java.util.List;

/** A gateway with as much of a fleet as publishing needs. */
final class Colleague {

    final Bridged node;
    FakeNats.Client line;

    private final VirtualTime time;
    private final FakeNats nats;
    private final String name;
    private Membership membership;

    Colleague(VirtualTime time, FakeNats nats, Bridged node, String name) {
        this.time = time;
        this.nats = nats;
        this.node = node;
        this.name = name;
        node.fleet = this::fleetOf;
    }

    void start(String... settings) {
        node.start(settings);
        time.loop.execute(membership::start);
        time.pass(Duration.ofSeconds(1));
    }

    void startWithoutMqtt() {
        node.hasMqtt = false;
        start();
    }

    void stop() {
        if (node.hasMqtt) {
            node.stop();
        }
        time.await(time.loop.enter(membership::stop));
    }

    void kill() {
        line.isCutOff = true;
        node.kill();
    }

    MqttStatus.State state() {
        return node.status().state();
    }

    private Colleagues fleetOf(Gateway gateway) {
        String run = Long.toHexString(time.loop.random().nextLong());
        var others = new Members(time.loop);
        line = nats.new Client();
        membership = new Membership(
                time.loop,
                line,
                name,
                join -> new Member(
                        run, join, "http://" + name, "1.0", gateway.status().problem(), List.of(), 0, 0),
                others);
        var peers = new Peers(time.loop, name, node.memory.calls());
        others.listen(peers);
        membership.listen(peers);
        return new FleetPublishing(
                time.loop,
                gateway.observation(),
                membership,
                others,
                new MemberList(name, run, others, membership),
                peers,
                EventSource.of(gateway.streams()));
    }
}
