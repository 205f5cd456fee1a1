package io.gattway.mqtt;

import io.gattway.events.Event;
import io.gattway.events.Payload;
import io.gattway.loop.Loop;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.MessageQueue;
import io.gattway.mqtt.broker.Tally;
import io.gattway.mqtt.broker.Topics;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;

/** Publishes a stream's events as they are. They wait in the stream's own buffer, which tells of its losses with a gap. */
final class RawEvents extends BaseSubscriber<Event> {

    private final Loop loop;
    private final Topics topics;
    private final MessageQueue queue;
    private final Tally tally;

    RawEvents(Loop loop, Topics topics, MessageQueue queue, Tally tally) {
        this.loop = loop;
        this.topics = topics;
        this.queue = queue;
        this.tally = tally;
    }

    @Override
    protected void hookOnSubscribe(Subscription subscription) {
        request(1);
    }

    @Override
    protected void hookOnNext(Event event) {
        loop.execute(() -> {
            if (event.payload() instanceof Payload.Gap gap && gap.missed() != null) {
                tally.count(Tally.Drop.OVERFLOW, gap.missed(), "Raw events wait in gattway.streams.client-buffer.");
            }
            queue.add(Message.of(topics.of(event.payload()), event.json()), () -> request(1), () -> {});
        });
    }
}
