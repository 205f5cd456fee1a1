package io.gattway.mqtt.request;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.web.rpc.RpcDispatcher;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** MQTT does not say who has sent a message, so each reply topic counts as one client, as a socket does. Use it on the loop. */
final class Callers {

    interface Listener {
        void subscriptionEnded(String replyTopic, String subscription, GattException cause);
    }

    /** It exists while it has calls or subscriptions. */
    final class Caller {

        private final String replyTopic;
        private final RpcDispatcher dispatcher = dispatchers.get();
        private final Alarm silence = new Alarm(loop);
        private int messages;

        private Caller(String replyTopic) {
            this.replyTopic = replyTopic;
        }

        /** It may be used from any thread. */
        RpcDispatcher dispatcher() {
            return dispatcher;
        }

        boolean hasAll(List<String> subscriptions) {
            return !dispatcher.isDisposed() && dispatcher.subscriptions().containsAll(subscriptions);
        }

        /** One of its messages has been dealt with. */
        void answered() {
            if (--messages > 0) {
                return;
            }
            if (dispatcher.subscriptions().isEmpty()) {
                end();
            } else {
                silence.set(timeout, this::expire);
            }
        }

        /** Nothing tells when a subscriber has died, and its subscriptions would hold their links for ever. */
        private void expire() {
            endWith(ErrorCode.TIMEOUT.because(
                    "No request with this reply topic has come for %s. Subscribe again, and send ping more often than that."
                            .formatted(Text.of(timeout))));
        }

        private void endWith(GattException cause) {
            List<String> subscriptions = dispatcher.subscriptions();
            end();
            subscriptions.forEach(subscription -> listener.subscriptionEnded(replyTopic, subscription, cause));
        }

        private void end() {
            silence.cancel();
            byTopic.remove(replyTopic, this);
            subscribers.remove(this);
            dispatcher.dispose();
        }
    }

    private final Loop loop;
    private final Supplier<RpcDispatcher> dispatchers;
    private final int limit;
    private final Duration timeout;
    private final Listener listener;
    private final Map<String, Caller> byTopic = new HashMap<>();

    /** Only these are limited in number, so that dead ones keep no command out. Memory bounds the others. */
    private final Set<Caller> subscribers = new HashSet<>();

    Callers(Loop loop, Supplier<RpcDispatcher> dispatchers, int limit, Duration timeout, Listener listener) {
        this.loop = loop;
        this.dispatchers = dispatchers;
        this.limit = limit;
        this.timeout = timeout;
        this.listener = listener;
    }

    /** The caller, with one more message to be {@link Caller#answered answered}. */
    Caller admit(String replyTopic, boolean subscribes) {
        if (subscribes && subscribers.size() >= limit && !subscribers.contains(byTopic.get(replyTopic))) {
            throw ErrorCode.LIMIT_REACHED.because(
                    "%d reply topics have subscriptions. Wait for some to end, or raise gattway.http.max-sockets."
                            .formatted(limit));
        }
        Caller caller = byTopic.computeIfAbsent(replyTopic, Caller::new);
        if (subscribes) {
            subscribers.add(caller);
        }
        caller.messages++;
        caller.silence.cancel();
        return caller;
    }

    void endAll(GattException cause) {
        for (Caller caller : List.copyOf(byTopic.values())) {
            caller.endWith(cause);
        }
    }
}
