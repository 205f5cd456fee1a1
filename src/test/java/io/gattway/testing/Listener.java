package io.gattway.testing;

import io.gattway.events.Event;
import io.gattway.events.Payload;
import io.gattway.gatt.Text;
import java.util.ArrayList;
import java.util.List;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;

/** A client of one stream, which can stall. */
public final class Listener extends BaseSubscriber<Event> {

    private final List<Event> events = new ArrayList<>();
    private boolean stalled;
    private boolean ended;

    @Override
    protected void hookOnSubscribe(Subscription subscription) {
        request(1);
    }

    @Override
    protected void hookOnNext(Event event) {
        events.add(event);
        if (!stalled) {
            request(1);
        }
    }

    @Override
    protected void hookOnComplete() {
        ended = true;
    }

    public void stall() {
        stalled = true;
    }

    public void catchUp() {
        stalled = false;
        requestUnbounded();
    }

    public boolean hasEnded() {
        return ended;
    }

    public List<Event> events() {
        return events;
    }

    public String lastId() {
        return events.get(events.size() - 1).id().toString();
    }

    public <P extends Payload> List<P> payloads(Class<P> type) {
        return events.stream()
                .map(Event::payload)
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    public List<String> values() {
        return payloads(Payload.Notification.class).stream()
                .map(packet -> packet.hex().toString())
                .toList();
    }

    /** Each event in a word: a value's hex, a link's state, a gap's reason, or else the type. */
    public List<String> story() {
        return events.stream().map(Event::payload).map(Listener::word).toList();
    }

    private static String word(Payload payload) {
        if (payload instanceof Payload.Notification packet) {
            return packet.hex().toString();
        }
        if (payload instanceof Payload.ConnectionChanged link) {
            return Text.of(link.state());
        }
        return Text.of(payload instanceof Payload.Gap gap ? gap.reason() : payload.type());
    }
}
