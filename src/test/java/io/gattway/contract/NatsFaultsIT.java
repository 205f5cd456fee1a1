package io.gattway.contract;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.fleet.FleetGateway;
import io.gattway.fleet.Workload;
import io.gattway.fleet.members.MemberState;
import io.gattway.fleet.nats.Credentials;
import io.gattway.fleet.nats.NatsMessaging;
import io.gattway.fleet.nats.Servers;
import io.gattway.loop.Loop;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.radio.sim.SimulatedRadio;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Rig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.Disposable;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Three gateways that hear the same simulated devices, on real NATS servers and in real time. {@code -DnatsSeed} varies it. */
class NatsFaultsIT {

    private final Random random = new Random(Long.getLong("natsSeed", 20));
    private final Scheduler clock = Schedulers.newSingle("test-timer", true);
    private final Loop loop = new Loop(clock, new Random());
    private final SimulatedRadio radio = new SimulatedRadio(loop);
    private final List<FleetGateway> gateways = Stream.of("attic", "hall", "cellar")
            .map(name -> new FleetGateway(loop, radio, name))
            .toList();
    private final List<SimulatedDevice> devices = IntStream.of(1, 2)
            .mapToObj(number -> radio.add(
                    Fixtures.device(Fixtures.resource("gadget.yaml").replace(Rig.GADGET, Rig.addressOf(number)))))
            .toList();
    private final Workload workload = new Workload(loop, devices);
    private final Map<FleetGateway, Relay> relays = new HashMap<>();
    private final List<AutoCloseable> running = new ArrayList<>();
    private final List<FleetGateway> entries = new CopyOnWriteArrayList<>();
    private Disposable writing;

    @TempDir
    Path folder;

    @AfterEach
    void stop() throws Exception {
        gateways.forEach(gateway -> gateway.fleet.leave().block());
        for (AutoCloseable each : running) {
            each.close();
        }
        clock.dispose();
    }

    @Test
    void killsPausesAndCutConnectionsLoseNothingInSilence() throws IOException {
        var nats = new NatsServer(folder).start();
        running.add(nats);
        for (FleetGateway gateway : gateways) {
            startBehindRelay(gateway, nats);
        }
        startWork();
        List<Integer> faults = new ArrayList<>(List.of(0, 1, 2, 3));
        Collections.shuffle(faults, random);

        for (int fault : faults) {
            FleetGateway owner = ownersOf(devices.get(random.nextInt(2))).get(0);
            Relay relay = relays.get(owner);
            switch (fault) {
                case 0 -> {
                    kill(owner);
                    awaitCalm();
                    startBehindRelay(owner, nats);
                    workload.listenThrough(owner);
                }
                case 1 -> {
                    relay.pause();
                    await(() -> ownersOf(devices.get(0)).size()
                                    + ownersOf(devices.get(1)).size()
                            > 2);
                    relay.resume();
                }
                case 2 -> relay.cut();
                default -> {
                    nats.close();
                    await(() -> gateways.stream()
                            .allMatch(gateway -> gateway.fleet.problem().isPresent()));
                    nats.start();
                }
            }
            awaitCalm();
        }

        finishWork();
    }

    @Test
    void aClusterOfThreeCanLoseAServerAndThenAnOwner() throws IOException {
        List<NatsServer> servers = NatsServer.startCluster(folder);
        running.addAll(servers);
        gateways.forEach(
                gateway -> start(gateway, servers.stream().map(NatsServer::url).toList()));
        startWork();

        servers.get(random.nextInt(3)).close();
        awaitCalm();
        FleetGateway owner = ownersOf(devices.get(0)).get(0);
        entries.remove(owner);
        loop.execute(() -> workload.died(owner));
        owner.stop().block();
        awaitCalm();
        Awaitility.await()
                .atMost(Client.PATIENCE)
                .ignoreExceptions()
                .until(() -> entries.get(0)
                                .json("updateDevice", Rig.GADGET, "'alias':'desk'")
                                .block()
                        != null);
        await(() -> entries.get(1).gateway.devices().findAddress("desk").isPresent());

        finishWork();
    }

    private void startBehindRelay(FleetGateway gateway, NatsServer nats) throws IOException {
        var relay = new Relay(nats.port());
        running.add(relay);
        relays.put(gateway, relay);
        start(gateway, List.of(relay.url()));
    }

    private void start(FleetGateway gateway, List<String> urls) {
        gateway.start(new NatsMessaging(Servers.parse(urls), gateway.name, new Credentials.None(), null))
                .block();
        entries.add(gateway);
    }

    /** Its links end with it, as when its machine loses power. */
    private void kill(FleetGateway gateway) throws IOException {
        entries.remove(gateway);
        loop.execute(() -> workload.died(gateway));
        gateway.kill();
        relays.get(gateway).close();
        radio.unplug(gateway.name);
        radio.plugIn(gateway.name, FleetGateway.adapterOf(gateway.name));
    }

    private void startWork() {
        await(this::allAreOnline);
        gateways.forEach(workload::listenThrough);
        var own = new Random(random.nextLong());
        loop.execute(() -> {
            loop.repeat(ofMillis(50), round -> workload.notifyAllClients());
            writing = loop.repeat(ofMillis(100), round -> {
                List<FleetGateway> living = List.copyOf(entries);
                workload.write(living.get(own.nextInt(living.size())), own);
            });
        });
        awaitCalm();
    }

    private void finishWork() {
        loop.execute(writing::dispose);
        await(() -> !loop.call(workload::hasOpenWrites));
        loop.call(() -> {
            // The timers of a busy machine are late.
            workload.check(ofSeconds(1));
            return true;
        });
    }

    /** All that live are in the fleet, each device has one owner, and every stream flows. */
    private void awaitCalm() {
        Awaitility.await()
                .during(ofSeconds(1))
                .atMost(Client.PATIENCE)
                .until(() -> allAreOnline()
                        && devices.stream().allMatch(device -> ownersOf(device).size() == 1 && device.isConnected())
                        && loop.call(() -> workload.areListening(entries.size() * devices.size())));
    }

    private boolean allAreOnline() {
        return entries.stream()
                .allMatch(gateway -> gateway.fleet.gateways().stream()
                                .filter(each -> each.state() == MemberState.ONLINE)
                                .count()
                        == entries.size());
    }

    private List<FleetGateway> ownersOf(SimulatedDevice device) {
        return entries.stream()
                .filter(gateway -> gateway.owns(device.address().toString()))
                .toList();
    }

    private static void await(Callable<Boolean> condition) {
        Awaitility.await().atMost(Client.PATIENCE).until(condition);
    }
}
