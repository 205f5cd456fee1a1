package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/** A test whose gateway is among the sensors of a {@link Fleet}. */
interface UsesSensors extends UsesGateway {

    /** Just within the client's own patience, so that a failure shows the gateway's problem. */
    String PATIENTLY = "?timeout=55s";

    default Client.Answer read(Sensor sensor, String query) {
        return client().get(sensor.characteristic("fff1") + "/value" + query);
    }

    default String readPatiently(String attribute) {
        return client().get(attribute + "/value" + PATIENTLY).expect(200).field("hex");
    }

    default Sensor assertReads(Sensor sensor) {
        assertThat(readPatiently(sensor.characteristic("fff1"))).isEqualTo(sensor.hex());
        return sensor;
    }

    default Inbox counter(Sensor sensor) {
        return client().sse(sensor.characteristic("fff2") + "/notifications" + PATIENTLY);
    }

    /** The stream's next subscription gives each value in turn, up to one that the sensor has not sent yet. */
    default void assertCounts(Sensor sensor, Inbox counter) {
        counter.skipTo("subscribed");
        int last = sensor.show("sent").asInt() + 1;
        int value = Integer.parseInt(counter.values(1).get(0), 16);
        while (value < last) {
            value++;
            assertThat(counter.values(1)).as("%s", sensor).containsExactly("%08x".formatted(value));
        }
    }

    default JsonNode connection(Sensor sensor) {
        return client().get(sensor.path() + "/connection").expect(200).json();
    }

    default void disconnect(Sensor sensor) {
        client().send("DELETE", sensor.path() + "/connection", "").expect(200);
        awaitNoLink(sensor);
    }

    default void awaitNoLink(Sensor sensor) {
        eventually(
                () -> assertThat(sensor.isLinked()).as("a link to %s", sensor).isFalse());
    }

    /** Scans until BlueZ knows them. */
    default void hear(List<Sensor> sensors) {
        eventually(() -> assertThat(client().get("/devices?scan=1s").text())
                .contains(sensors.stream().map(Sensor::address).toList()));
    }

    default <T> List<T> atOnce(List<Sensor> sensors, Function<Sensor, T> action) {
        List<CompletableFuture<T>> results = sensors.stream()
                .map(sensor ->
                        CompletableFuture.supplyAsync(() -> action.apply(sensor), job -> new Thread(job).start()))
                .toList();
        return results.stream().map(CompletableFuture::join).toList();
    }
}
