package io.gattway.mqtt.client;

import com.hivemq.client.internal.mqtt.message.connect.MqttConnect;
import com.hivemq.client.internal.mqtt.message.connect.mqtt3.Mqtt3ConnectView;
import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3SubAckException;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.Mqtt3Subscribe;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.Mqtt3Subscription;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.suback.Mqtt3SubAck;
import io.gattway.gatt.Bytes;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.TopicFilter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** MQTT 3.1.1. */
final class Mqtt3 implements Protocol {

    private final Mqtt3AsyncClient client;
    private final HiveBroker.Options options;

    Mqtt3(MqttClientBuilder builder, HiveBroker.Options options) {
        this.client = builder.useMqttVersion3().buildAsync();
        this.options = options;
    }

    /** Only the library's internal view bounds a packet's size in this version, and one of 256 MB would fill the heap. */
    @Override
    public CompletableFuture<Void> connect(Message will, Consumer<Received> receiver) {
        return client.connect(Mqtt3ConnectView.of((MqttConnect) Mqtt5.connectPacket(options, will)))
                .thenAccept(accepted ->
                        client.publishes(MqttGlobalPublishFilter.ALL, message -> receiver.accept(received(message))));
    }

    @Override
    public CompletableFuture<List<TopicFilter>> subscribe(List<TopicFilter> filters) {
        return client.subscribe(Mqtt3Subscribe.builder()
                        .addSubscriptions(filters.stream().map(Mqtt3::subscription))
                        .build())
                .exceptionallyCompose(failure -> failure instanceof Mqtt3SubAckException partly
                        ? CompletableFuture.completedFuture(partly.getMqttMessage())
                        : CompletableFuture.<Mqtt3SubAck>failedFuture(failure))
                .thenApply(answer -> Protocol.refused(
                        filters, i -> answer.getReturnCodes().get(i).isError()));
    }

    private static Mqtt3Subscription subscription(TopicFilter filter) {
        return Mqtt3Subscription.builder()
                .topicFilter(filter.text())
                .qos(filter.isForRequests() ? MqttQos.EXACTLY_ONCE : MqttQos.AT_MOST_ONCE)
                .build();
    }

    @Override
    public CompletableFuture<Void> publish(Message message) {
        return client.publishWith()
                .topic(message.topic())
                .payload(message.payload().toArray())
                .qos(MqttQos.AT_LEAST_ONCE)
                .retain(message.retained())
                .send()
                .thenAccept(sent -> {});
    }

    @Override
    public CompletableFuture<Void> disconnect() {
        return client.disconnect();
    }

    private static Received received(Mqtt3Publish message) {
        return new Received(
                message.getTopic().toString(),
                Bytes.of(message.getPayloadAsBytes()),
                message.isRetain(),
                message.getQos() == MqttQos.AT_LEAST_ONCE,
                null,
                null);
    }
}
