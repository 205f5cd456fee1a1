package io.gattway.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;

import io.gattway.device.link.Connection;
import io.gattway.gatt.Bytes;
import io.gattway.json.Json;
import io.gattway.loop.Loop;
import io.gattway.mqtt.broker.Broker;
import io.gattway.mqtt.broker.BrokerFault;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.TopicFilter;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import tools.jackson.databind.JsonNode;

/** A broker in virtual time, which retains messages, sends wills, and can be stopped or paused. */
final class FakeBroker {

    private static final Duration LATENCY = ofMillis(1);

    /** A message that has passed through it. */
    record Seen(Message message, long ticks) {

        String topic() {
            return message.topic();
        }

        String text() {
            return new String(message.payload().toArray(), UTF_8);
        }

        JsonNode json() {
            return Json.read(message.payload().toArray());
        }
    }

    final List<Seen> seen = new ArrayList<>();
    final Map<String, Bytes> retained = new LinkedHashMap<>();

    /** What its rules or its limits forbid. */
    Predicate<Message> refuses = message -> false;

    Predicate<Message> hangsUpOn = message -> false;
    Duration connectTime = LATENCY;
    int attempts;

    private final Loop loop;
    private final List<Session> sessions = new ArrayList<>();
    private final List<Runnable> unread = new ArrayList<>();
    private boolean isRunning = true;
    private boolean isPaused;

    FakeBroker(Loop loop) {
        this.loop = loop;
    }

    /** One gateway's way to it. */
    final class Client implements Broker {

        private boolean isDead;

        @Override
        public Mono<Connection> connect(Message will, Consumer<Received> receiver) {
            if (isDead) {
                return Mono.never();
            }
            attempts++;
            return loop.delay(connectTime).then(Mono.fromSupplier(() -> {
                if (!isRunning || isPaused) {
                    throw new BrokerFault("It cannot be reached.");
                }
                var session = new Session(this, will, receiver);
                sessions.add(session);
                return session;
            }));
        }

        /** The gateway's process has ended. */
        void die() {
            isDead = true;
            cut();
        }

        /** The connection breaks, so the broker sends the will. */
        void cut() {
            sessions.stream().filter(session -> session.client == this).toList().forEach(session -> {
                session.lose();
                pass(session.will);
            });
        }
    }

    /** It forgets what it has retained, and sends no wills. */
    void kill() {
        isRunning = false;
        isPaused = false;
        retained.clear();
        unread.clear();
        List.copyOf(sessions).forEach(Session::lose);
    }

    void start() {
        isRunning = true;
    }

    void pause() {
        isPaused = true;
    }

    void resume() {
        isPaused = false;
        List<Runnable> waiting = List.copyOf(unread);
        unread.clear();
        waiting.forEach(Runnable::run);
    }

    /** Another client sends this with QoS 0. */
    void send(String topic, String payload) {
        send(new Received(topic, Bytes.ofText(payload), false, false, null, null));
    }

    void send(Received message) {
        if (message.retained() && message.payload().isEmpty()) {
            retained.remove(message.topic());
        } else if (message.retained()) {
            retained.put(message.topic(), message.payload());
        }
        sessions.forEach(session -> session.deliver(message));
    }

    List<Seen> on(String topic) {
        return seen.stream().filter(each -> each.topic().equals(topic)).toList();
    }

    List<String> texts(String topic) {
        return on(topic).stream().map(Seen::text).toList();
    }

    /** What a subscriber that came now would get, or null. */
    String retainedText(String topic) {
        return retained.containsKey(topic) ? new String(retained.get(topic).toArray(), UTF_8) : null;
    }

    private void pass(Message message) {
        seen.add(new Seen(message, loop.ticks()));
        send(new Received(message.topic(), message.payload(), message.retained(), false, null, message.correlation()));
    }

    private final class Session implements Broker.Connection {

        private final Client client;
        private final Message will;
        private final Consumer<Received> receiver;
        private final List<TopicFilter> filters = new ArrayList<>();
        private final Sinks.One<BrokerFault> lost = Sinks.one();
        private final Deque<Runnable> inbound = new ArrayDeque<>();
        private final Deque<Runnable> outbound = new ArrayDeque<>();

        Session(Client client, Message will, Consumer<Received> receiver) {
            this.client = client;
            this.will = will;
            this.receiver = receiver;
        }

        @Override
        public Mono<List<TopicFilter>> subscribe(List<TopicFilter> more) {
            return request(() -> {
                filters.addAll(more);
                retained.forEach((topic, payload) -> more.stream()
                        .filter(filter -> matches(filter, topic))
                        .forEach(filter -> carry(
                                outbound,
                                () -> receiver.accept(new Received(topic, payload, true, false, null, null)))));
                return Mono.just(List.of());
            });
        }

        @Override
        public Mono<Void> publish(Message message) {
            return request(() -> {
                if (hangsUpOn.test(message)) {
                    client.cut();
                    return Mono.never();
                }
                if (refuses.test(message)) {
                    return Mono.error(new BrokerFault("The reason was not-authorized."));
                }
                pass(message);
                return Mono.empty();
            });
        }

        @Override
        public Mono<BrokerFault> whenLost() {
            return lost.asMono();
        }

        @Override
        public Mono<Void> close() {
            return Mono.fromRunnable(() -> sessions.remove(this));
        }

        void lose() {
            sessions.remove(this);
            if (!client.isDead) {
                lost.tryEmitValue(new BrokerFault("The connection was lost."));
            }
        }

        /** Only a subscription for requests keeps the flag on a live message, as in MQTT 5. */
        void deliver(Received sent) {
            filters.stream()
                    .filter(filter -> matches(filter, sent.topic()))
                    .findFirst()
                    .ifPresent(filter -> carry(
                            outbound,
                            () -> receiver.accept(
                                    filter.isForRequests()
                                            ? sent
                                            : new Received(sent.topic(), sent.payload(), false, false, null, null))));
        }

        /** The answer takes time too, so a connection can break between a message and its acknowledgement. */
        private <T> Mono<T> request(Supplier<Mono<T>> work) {
            return Mono.create(sink -> carry(inbound, () -> {
                Mono<T> answer = work.get();
                carry(outbound, () -> answer.subscribe(sink::success, sink::error, sink::success));
            }));
        }

        private void carry(Deque<Runnable> wire, Runnable packet) {
            wire.add(packet);
            Runnable arrive = () -> {
                Runnable next = wire.remove();
                if (sessions.contains(this)) {
                    next.run();
                }
            };
            loop.after(LATENCY, () -> {
                if (isPaused) {
                    unread.add(arrive);
                } else {
                    arrive.run();
                }
            });
        }

        private static boolean matches(TopicFilter filter, String topic) {
            return topic.matches(Pattern.quote(filter.text()).replace("+", "\\E[^/]*\\Q"));
        }
    }
}
