package io.gattway.fleet;

import static java.time.Duration.ofMillis;

import io.gattway.device.DeviceConfig;
import io.gattway.device.Extensions;
import io.gattway.device.Gateway;
import io.gattway.device.Storage;
import io.gattway.device.Storage.Entry;
import io.gattway.device.Telemetry;
import io.gattway.fleet.members.Member;
import io.gattway.fleet.members.Members;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.settings.Clash;
import io.gattway.fleet.settings.EntryFormat;
import io.gattway.fleet.settings.Ledger;
import io.gattway.fleet.settings.LedgerStore;
import io.gattway.fleet.settings.SharedSettings;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Loop;
import io.gattway.memory.MemoryBudget;
import io.gattway.radio.sim.SimulatedRadio;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Rig;
import io.gattway.testing.VirtualTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import reactor.core.publisher.Mono;

/** A gateway that shares its settings, with a disk in memory that outlasts its crashes. */
final class SharingGateway {

    Map<DeviceAddress, Entry> stored = Map.of();
    Ledger ledger = Ledger.EMPTY;
    Consumer<Ledger> onLedger = saved -> {};
    int saves;
    boolean failsToSaveSettings;
    MemoryBudget memory = MemoryBudget.unlimited();

    SimulatedRadio radio;
    FakeNats.Client client;
    Gateway gateway;

    private final VirtualTime time;
    private final FakeNats nats;
    private final String name;
    private Membership membership;
    private SharedSettings settings;
    private int run;

    SharingGateway(VirtualTime time, FakeNats nats, String name) {
        this.time = time;
        this.nats = nats;
        this.name = name;
    }

    /** Starts it with these settings of the configuration, and lets it try to join. */
    SharingGateway start(String... declared) {
        Loop loop = time.loop;
        var disk = new Disk(++run);
        radio = new SimulatedRadio(loop);
        radio.plugIn("hci0", DeviceAddress.parse("BB:00:00:00:00:00"));
        client = nats.new Client();
        gateway = new Gateway(
                loop, radio, disk, Extensions.NONE, Fixtures.settings(declared), new Telemetry() {}, memory);
        settings = new SharedSettings(loop, gateway.settingsReplica(), disk);
        var others = new Members(loop);
        String id = name + run;
        membership = new Membership(
                loop,
                client,
                name,
                join -> new Member(id, join, "http://" + name, "1.0", null, List.of(), 0, 0),
                others);
        membership.listen(settings);
        time.await(gateway.start());
        loop.execute(membership::start);
        return this;
    }

    /** Nothing more reaches its disk or NATS. */
    void crash() {
        run++;
        client.isCutOff = true;
        time.start(time.loop.enter(membership::stop).then(gateway.stop()));
    }

    boolean isJoined() {
        return time.loop.call(membership::problem).isEmpty();
    }

    List<Clash> clashes() {
        return time.loop.call(settings::clashes);
    }

    Mono<?> patch(int device, UnaryOperator<DeviceConfig> change) {
        return gateway.devices().configure(Rig.addressOf(device), change);
    }

    Mono<Void> forget(int device) {
        return gateway.devices().forget(Rig.addressOf(device));
    }

    DeviceConfig configOf(int device) {
        return stored.getOrDefault(address(device), Entry.BLANK).config();
    }

    /** Changes its file, as a run outside the fleet does. */
    SharingGateway having(int device, UnaryOperator<DeviceConfig> change) {
        Map<DeviceAddress, Entry> next = new HashMap<>(stored);
        next.put(address(device), new Entry(change.apply(configOf(device)), null, Map.of()));
        stored = next;
        return this;
    }

    static DeviceAddress address(int device) {
        return DeviceAddress.parse(Rig.addressOf(device));
    }

    private final class Disk implements Storage, LedgerStore {

        private final int ofRun;

        Disk(int ofRun) {
            this.ofRun = ofRun;
        }

        @Override
        public Map<DeviceAddress, Entry> loadSettings() {
            return stored;
        }

        @Override
        public Mono<Void> saveSettings(Map<DeviceAddress, Entry> entries) {
            return write(() -> {
                if (failsToSaveSettings) {
                    throw ErrorCode.STORAGE_FAILED.because("The disk is full.");
                }
                saves++;
                stored = Map.copyOf(entries);
            });
        }

        @Override
        public Map<DeviceAddress, List<Declaration>> loadTables() {
            return Map.of();
        }

        @Override
        public void saveTable(DeviceAddress device, List<Declaration> declarations) {}

        @Override
        public EntryFormat entryFormat() {
            return MemoryLedger.FORMAT;
        }

        @Override
        public Ledger load() {
            return ledger;
        }

        @Override
        public Mono<Void> save(Ledger next) {
            return write(() -> {
                ledger = next;
                onLedger.accept(next);
            });
        }

        private Mono<Void> write(Runnable change) {
            return time.loop
                    .delay(ofMillis(10))
                    .then(Mono.defer(() -> ofRun == run ? Mono.fromRunnable(change) : Mono.never()));
        }
    }
}
