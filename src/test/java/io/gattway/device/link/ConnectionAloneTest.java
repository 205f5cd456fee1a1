package io.gattway.device.link;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.ConnectionView;
import io.gattway.device.GatewaySettings;
import io.gattway.device.Telemetry;
import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.scan.Sighting;
import io.gattway.device.scan.Sightings;
import io.gattway.events.EventHub;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import io.gattway.radio.RadioEvent;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.radio.sim.SimulatedRadio;
import io.gattway.testing.Fixtures;
import io.gattway.testing.MemoryStorage;
import io.gattway.testing.Rig;
import io.gattway.testing.VirtualTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The link alone, on the simulator, with no registry, queue or subscriptions above it. */
class ConnectionAloneTest implements Connection.Listener {

    private final VirtualTime time = new VirtualTime(1);
    private final Loop loop = time.loop;
    private final SimulatedRadio radio = new SimulatedRadio(loop);
    private final SimulatedDevice gadget = radio.add(Fixtures.device(Fixtures.resource("gadget.yaml")));
    private final Sightings sightings = new Sightings(loop);
    private final List<String> told = new ArrayList<>();
    private AdapterPool adapters;
    private Connection connection;

    @BeforeEach
    void connectTheParts() {
        GatewaySettings settings = Fixtures.settings();
        Telemetry silent = new Telemetry() {};
        var storage = new MemoryStorage(loop);
        var attempts = new ConnectAttempts(loop);
        Supplier<DeviceAddress> address = () -> DeviceAddress.parse(Rig.GADGET);
        adapters = new AdapterPool(
                loop, radio, new EventHub(loop, settings.streams()), silent, settings, attempts::reviewAll);
        connection = new Connection(
                new LinkSupport(
                        loop,
                        radio,
                        settings.links(),
                        silent,
                        new OwnLinks(loop, storage),
                        attempts,
                        new OwnershipSource()),
                address,
                new AdapterChoice(adapters, sightings),
                new LastTable(address, new KnownTables(storage)),
                this);
        radio.plugIn("hci0", new DeviceAddress(1));
        loop.execute(() -> loop.observe(radio.events(), this::route));
    }

    @Test
    void aLinkIsMadeForAWaiterAndReleasedWhenIdle() {
        assertThat(time.await(loop.enter(connection::ready)).table().services()).hasSize(3);
        time.pass(ofSeconds(31));
        assertThat(told)
                .containsSubsequence("connecting", "connected", "table", "disconnecting", "ended", "disconnected");
        assertThat(connection.view().reason()).isEqualTo(DisconnectReason.IDLE);
    }

    @Test
    void aHeldLinkComesBack() {
        loop.execute(() -> connection.holds().take());
        time.passUntil(() -> connection.session().isPresent());
        gadget.dropLink();
        time.pass(ofSeconds(10));
        assertThat(told).containsSubsequence("table", "ended", "disconnected", "connected", "table");
    }

    private void route(RadioEvent event) {
        if (event instanceof RadioEvent.AdapterChanged adapter) {
            adapters.adapterChanged(adapter);
        } else if (event instanceof RadioEvent.StackUp) {
            adapters.stackChanged(null);
        } else if (event instanceof RadioEvent.PeerChanged peer) {
            sightings.by(adapters.require("hci0")).update(peer);
            connection.sightingsChanged();
        } else if (event instanceof RadioEvent.Heard heard) {
            Sighting sighting = sightings.by(adapters.require("hci0"));
            sighting.heard(heard.report().rssi());
            connection.heard(sighting);
        }
    }

    @Override
    public void connectionChanged(ConnectionView view) {
        told.add(Text.of(view.state()));
    }

    @Override
    public void linkOpened(String adapter, BooleanSupplier isOursAlone) {}

    @Override
    public void tableStands(Session session) {
        told.add("table");
    }

    @Override
    public void tableUnsettled() {
        told.add("unsettled");
    }

    @Override
    public void notified(int handle, Bytes value) {
        told.add(value.toString());
    }

    @Override
    public void linkEnded() {
        told.add("ended");
    }
}
