package io.gattway.radio.sim;

import static java.time.Duration.ofMillis;

import io.gattway.gatt.AttributePath;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.WriteMode;
import io.gattway.radio.Link;
import io.gattway.radio.LinkEvent;
import io.gattway.radio.Peer;
import io.gattway.radio.RadioEvent;
import io.gattway.testing.Fixtures;
import io.gattway.testing.VirtualTime;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import reactor.core.publisher.Mono;

/** Talks to simulated devices straight through the radio, so that nothing retries or corrects a request. */
final class Central extends VirtualTime {

    private static final String ADAPTER = "hci0";

    final SimulatedRadio radio = new SimulatedRadio(loop);
    final Queue<Bytes> notified = new ArrayDeque<>();
    private final Set<String> heard = new TreeSet<>();
    private Link link;
    private AttributeTable table;

    Central() {
        super(1);
        radio.plugIn(ADAPTER, new DeviceAddress(1));
        radio.events().subscribe(event -> {
            if (event instanceof RadioEvent.Heard report) {
                heard.add(report.peer().address() + " " + report.report().name());
            } else if (event instanceof RadioEvent.Prompted asked) {
                asked.prompt().accept(null);
            }
        });
        await(radio.startScan(ADAPTER));
    }

    SimulatedDevice add(String address, String firmware) {
        return radio.add(Fixtures.device("""
                address: %s
                advertisement: {name: App}
                firmware: {%s}
                services: [{uuid: 180a, characteristics: [{uuid: 2a26, properties: [read]}]}]
                """.formatted(address, firmware)));
    }

    /** The addresses and names that are on air once this time has passed. */
    Set<String> hearAfter(Duration time) {
        pass(time);
        heard.clear();
        pass(ofMillis(600));
        return heard;
    }

    void connect(String address) {
        hearAfter(Duration.ZERO);
        var peer = new Peer(ADAPTER, DeviceAddress.parse(address));
        link = await(radio.connect(peer));
        table = null;
        notified.clear();
        link.events().subscribe(event -> {
            if (event instanceof LinkEvent.Discovered found) {
                table = AttributeTable.of(peer.address(), found.declarations());
            } else if (event instanceof LinkEvent.Notified packet) {
                notified.add(packet.value());
            }
        });
        passUntil(() -> table != null);
    }

    boolean finds(BleUuid uuid) {
        return table.characteristics().stream().anyMatch(found -> found.uuid().equals(uuid));
    }

    void subscribe(BleUuid uuid) {
        await(link.subscribe(characteristic(uuid)));
    }

    Mono<Void> request(BleUuid uuid, Bytes value) {
        return link.write(characteristic(uuid), value, WriteMode.REQUEST, 0);
    }

    /** Writes without response, in full packets. */
    void stream(BleUuid uuid, Bytes value) {
        int room = link.mtu() - 3;
        for (int from = 0; from < value.length(); from += room) {
            Bytes packet = value.slice(from, Math.min(value.length(), from + room));
            await(link.write(characteristic(uuid), packet, WriteMode.COMMAND, 0));
        }
    }

    Bytes nextNotification() {
        passUntil(() -> !notified.isEmpty());
        return notified.remove();
    }

    Bytes revision() {
        return await(link.read(characteristic(BleUuid.of(0x2a26)), 0));
    }

    private Characteristic characteristic(BleUuid uuid) {
        return table.resolveCharacteristic(AttributePath.parse("characteristics/" + uuid));
    }
}
