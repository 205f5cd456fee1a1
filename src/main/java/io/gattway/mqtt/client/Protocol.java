package io.gattway.mqtt.client;

import io.gattway.gatt.Bytes;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.TopicFilter;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** One client in one version of MQTT, for which the library has separate types. */
sealed interface Protocol permits Mqtt3, Mqtt5 {

    CompletableFuture<Void> connect(Message will, Consumer<Received> receiver);

    /** Gives the filters that were refused. */
    CompletableFuture<List<TopicFilter>> subscribe(List<TopicFilter> filters);

    CompletableFuture<Void> publish(Message message);

    CompletableFuture<Void> disconnect();

    static List<TopicFilter> refused(List<TopicFilter> filters, IntPredicate isRefused) {
        return IntStream.range(0, filters.size())
                .filter(isRefused)
                .mapToObj(filters::get)
                .toList();
    }

    static Bytes bytesOf(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        return Bytes.of(bytes);
    }
}
