package io.gattway.fleet;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.events.Event;
import io.gattway.events.Payload;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Listener;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * Clients that write to two devices and listen to them through any gateway, with what a fleet must keep true whatever
 * befalls it. It works in virtual time and in real time. Use it on the loop.
 */
public final class Workload {

    private static final String CHARACTERISTIC = "characteristics/fff1";

    private record Write(long deadline, String end) {}

    private final Loop loop;
    private final List<SimulatedDevice> devices;
    private final Map<String, Write> writes = new LinkedHashMap<>();
    private final Map<String, List<Long>> arrivals = new HashMap<>();
    private final Map<Listener, FleetGateway> clients = new LinkedHashMap<>();
    private final Map<SimulatedDevice, Integer> notified = new HashMap<>();

    public Workload(Loop loop, List<SimulatedDevice> devices) {
        this.loop = loop;
        this.devices = devices;
        devices.forEach(device -> device.onRequest(request -> {
            if (request.kind() == SimulatedDevice.Request.Kind.WRITE) {
                arrivals.computeIfAbsent(request.value().toString(), first -> new ArrayList<>())
                        .add(loop.ticks());
            }
        }));
    }

    public void listenThrough(FleetGateway entry) {
        devices.forEach(device -> entry.listen(
                        "streamNotifications", pathOf(device), "'timeout':'5m'", FleetGateway.ADMIN)
                .subscribe(client -> loop.execute(() -> clients.put(client, entry)), failure -> {}));
    }

    /** Its clients are gone with it. */
    public void died(FleetGateway entry) {
        clients.keySet().stream()
                .filter(client -> clients.get(client).equals(entry))
                .toList()
                .forEach(client -> {
                    client.dispose();
                    checkOrder(client);
                    clients.remove(client);
                });
    }

    public void write(FleetGateway entry, RandomGenerator random) {
        String value = "%06x".formatted(writes.size());
        Duration timeout = ofMillis(200 + random.nextInt(15_000));
        long deadline = loop.ticks() + timeout.toNanos();
        Consumer<String> end = how -> loop.execute(() -> writes.put(value, new Write(deadline, how)));
        writes.put(value, new Write(deadline, "open"));
        entry.write(
                        pathOf(devices.get(random.nextInt(devices.size()))),
                        value,
                        "'timeout':'%s'".formatted(Text.of(timeout)))
                .subscribe(
                        null,
                        failure -> end.accept(GattException.from(failure)
                                .outcome()
                                .map(Text::of)
                                .orElse(failure.toString())),
                        () -> end.accept("written"));
    }

    /** Each device sends its next number, if anybody is subscribed. */
    public void notifyAllClients() {
        devices.stream()
                .filter(device -> device.isSubscribed(CHARACTERISTIC))
                .forEach(device -> device.send(
                        CHARACTERISTIC, Bytes.parseHex("%06x".formatted(notified.merge(device, 1, Integer::sum)))));
    }

    public boolean hasOpenWrites() {
        return writes.values().stream().anyMatch(write -> write.end().equals("open"));
    }

    /** Whether so many clients are there, and each has had a notification since it last heard of anything else. */
    public boolean areListening(int count) {
        return clients.size() == count
                && clients.keySet().stream()
                        .allMatch(client -> !client.events().isEmpty()
                                && client.events()
                                                .get(client.events().size() - 1)
                                                .payload()
                                        instanceof Payload.Notification);
    }

    /** {@code flight} is how long a request may take from the radio to the device. */
    public void check(Duration flight) {
        writes.forEach((value, write) -> {
            List<Long> arrived = arrivals.getOrDefault(value, List.of());
            assertThat(write.end()).isIn("written", "not-sent", "unknown");
            assertThat(arrived.size())
                    .as("the times that %s has arrived, which was %s", value, write.end())
                    .isBetween(
                            write.end().equals("written") ? 1 : 0, write.end().equals("not-sent") ? 0 : 1);
            assertThat(arrived)
                    .as("the arrival of %s", value)
                    .allMatch(ticks -> ticks <= write.deadline() + flight.toNanos());
        });
        assertThat(writes.values())
                .filteredOn(write -> write.end().equals("written"))
                .hasSizeGreaterThan(writes.size() / 10);
        clients.keySet().forEach(Workload::checkOrder);
    }

    /** A number may be missing only behind a gap, or where the link was down. */
    private static void checkOrder(Listener client) {
        int last = 0;
        boolean mayMiss = true;
        for (Event event : client.events()) {
            if (event.payload() instanceof Payload.Notification packet) {
                int number = Integer.parseInt(packet.hex().toString(), 16);
                assertThat(number)
                        .as("in %s", client.story())
                        .isBetween(last + 1, mayMiss ? Integer.MAX_VALUE : last + 1);
                last = number;
                mayMiss = false;
            } else {
                mayMiss |=
                        event.payload() instanceof Payload.Gap || event.payload() instanceof Payload.ConnectionChanged;
            }
        }
    }

    private static String pathOf(SimulatedDevice device) {
        return device.address() + "/" + CHARACTERISTIC;
    }
}
