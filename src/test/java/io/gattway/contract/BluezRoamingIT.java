package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two gateways of a fleet on real BlueZ and a real NATS server, with an adapter each. */
class BluezRoamingIT implements UsesSensors {

    private final Vm far = new Vm();
    private final Vm near = new Vm();

    @Override
    public Client client() {
        return far.client();
    }

    @Test
    void aStreamFollowsItsDeviceAndOutlivesAKillOfItsOwner(@TempDir Path folder) throws IOException {
        try (var nats = new NatsServer(folder).start();
                var radio = new Fleet(far);
                far;
                near) {
            Fleet.Adapter first = start(near, "near", nats, radio);
            Fleet.Adapter second = start(far, "far", nats, radio);
            eventually(() -> assertThat(client().get("/gateways").json().findValuesAsString("state"))
                    .containsExactly("online", "online"));
            Sensor sensor = first.add("");

            try (Inbox counter = counter(sensor)) {
                assertCounts(sensor, counter);
                assertReads(sensor);
                assertThat(sensor.isLinkedTo(first)).isTrue();

                move(sensor, first, second);
                assertCounts(sensor, counter);
                assertThat(sensor.isLinkedTo(second)).isTrue();
                near.client().write(sensor.characteristic("fff1"), "1234");

                move(sensor, second, first);
                assertCounts(sensor, counter);
                assertThat(sensor.isLinkedTo(first)).isTrue();

                sensor.order("range %d -70".formatted(second.number));
                near.killGateway();
                long killed = System.nanoTime();
                assertThat(counter.skipTo("gap").get("reason").asString()).isEqualTo("gateway-lost");
                counter.next("connection");
                assertCounts(sensor, counter);
                System.out.printf(
                        "The stream was back %s after the kill%n", Duration.ofNanos(System.nanoTime() - killed));
                assertThat(sensor.isLinkedTo(second)).isTrue();
                assertThat(readPatiently(sensor.characteristic("fff1"))).isEqualTo("1234");
            }
            // An adapter puts only its own sensors to sleep, and would wait for this link to idle out.
            sensor.order("sleep");
            second.close();
        }
    }

    private static Fleet.Adapter start(Vm gateway, String name, NatsServer nats, Fleet radio) throws IOException {
        gateway.startGateway(
                List.of(Fleet.nextAdapter(), "--gattway.fleet.url=" + nats.url(), "--gattway.fleet.name=" + name));
        return radio.plugFor(gateway, "");
    }

    private static void move(Sensor sensor, Fleet.Adapter from, Fleet.Adapter to) {
        sensor.order("range %d -60".formatted(to.number));
        sensor.order("range %d none".formatted(from.number));
    }
}
