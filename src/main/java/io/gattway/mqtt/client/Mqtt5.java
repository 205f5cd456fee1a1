package io.gattway.mqtt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5SubAckException;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuth;
import com.hivemq.client.mqtt.mqtt5.message.connect.Mqtt5Connect;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5RetainHandling;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5Subscribe;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5Subscription;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.suback.Mqtt5SubAck;
import io.gattway.gatt.Bytes;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.TopicFilter;
import io.gattway.upstream.Login;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** MQTT 5. */
final class Mqtt5 implements Protocol {

    /** The library keeps each request of QoS 2 until the broker has released it. */
    private static final int MAX_UNCONFIRMED = 16;

    private final Mqtt5AsyncClient client;
    private final HiveBroker.Options options;
    private volatile MqttQos highestQos = MqttQos.EXACTLY_ONCE;

    Mqtt5(MqttClientBuilder builder, HiveBroker.Options options) {
        this.client = builder.useMqttVersion5().buildAsync();
        this.options = options;
    }

    @Override
    public CompletableFuture<Void> connect(Message will, Consumer<Received> receiver) {
        return client.connect(connectPacket(options, will)).thenAccept(accepted -> {
            highestQos = accepted.getRestrictions().getMaximumQos();
            client.publishes(MqttGlobalPublishFilter.ALL, message -> receiver.accept(received(message)));
        });
    }

    static Mqtt5Connect connectPacket(HiveBroker.Options options, Message will) {
        Login login = options.login();
        return Mqtt5Connect.builder()
                .keepAlive((int) options.keepAlive().toSeconds())
                .willPublish(packet(will))
                .simpleAuth(login == null ? null : authentication(login))
                .restrictions()
                .maximumPacketSize(options.maxMessage())
                .receiveMaximum(options.isVersion5() ? MAX_UNCONFIRMED : 0xffff)
                // The library takes an alias for known though the packet that brought it was too large to send.
                .sendTopicAliasMaximum(0)
                .applyRestrictions()
                .build();
    }

    private static Mqtt5SimpleAuth authentication(Login login) {
        byte[] password = login.password().get().getBytes(UTF_8);
        var user = Mqtt5SimpleAuth.builder().username(login.user());
        return password.length == 0 ? user.build() : user.password(password).build();
    }

    @Override
    public CompletableFuture<List<TopicFilter>> subscribe(List<TopicFilter> filters) {
        return client.subscribe(Mqtt5Subscribe.builder()
                        .addSubscriptions(filters.stream().map(this::subscription))
                        .build())
                .exceptionallyCompose(failure -> failure instanceof Mqtt5SubAckException partly
                        ? CompletableFuture.completedFuture(partly.getMqttMessage())
                        : CompletableFuture.<Mqtt5SubAck>failedFuture(failure))
                .thenApply(answer -> Protocol.refused(
                        filters, i -> answer.getReasonCodes().get(i).isError()));
    }

    private Mqtt5Subscription subscription(TopicFilter filter) {
        return Mqtt5Subscription.builder()
                .topicFilter(filter.text())
                .qos(filter.isForRequests() ? highestQos : MqttQos.AT_MOST_ONCE)
                .retainAsPublished(filter.isForRequests())
                // None would be run, and the library hangs up on one with a bad response topic, at each connect.
                .retainHandling(filter.isForRequests() ? Mqtt5RetainHandling.DO_NOT_SEND : Mqtt5RetainHandling.SEND)
                .build();
    }

    @Override
    public CompletableFuture<Void> publish(Message message) {
        return client.publish(packet(message))
                .thenCompose(result -> result.getError()
                        .map(CompletableFuture::<Void>failedFuture)
                        .orElseGet(() -> CompletableFuture.completedFuture(null)));
    }

    @Override
    public CompletableFuture<Void> disconnect() {
        return client.disconnect();
    }

    private static Mqtt5Publish packet(Message message) {
        Bytes correlation = message.correlation();
        return Mqtt5Publish.builder()
                .topic(message.topic())
                .payload(message.payload().toArray())
                .qos(MqttQos.AT_LEAST_ONCE)
                .retain(message.retained())
                .correlationData(correlation == null ? null : correlation.toArray())
                .build();
    }

    private static Received received(Mqtt5Publish message) {
        return new Received(
                message.getTopic().toString(),
                Bytes.of(message.getPayloadAsBytes()),
                message.isRetain(),
                message.getQos() == MqttQos.AT_LEAST_ONCE,
                message.getResponseTopic().map(Object::toString).orElse(null),
                message.getCorrelationData().map(Protocol::bytesOf).orElse(null));
    }
}
