package io.gattway.fleet.streams;

import static java.time.Duration.ofSeconds;

import io.gattway.events.Event;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.time.Duration;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One gateway's events on their way to this one's streams. It opens again until it is disposed. Use it on the loop. */
final class Feed implements Disposable {

    private static final Duration RETRY_PAUSE = ofSeconds(1);

    /** This gateway, or another. */
    interface Source {

        Mono<Flux<Event>> open(FeedServer.Wish wish);

        Mono<Void> change(FeedServer.Wish wish);
    }

    interface Listener {

        void received(String gateway, Event event);

        /** Some events may be missing here. */
        void interrupted(String gateway);
    }

    private final Loop loop;
    private final String gateway;
    private final Source source;
    private final Listener listener;
    private final Disposable.Swap running = Disposables.swap();
    private final Alarm retry;
    private FeedServer.Wish wish;
    private Sinks.Empty<Void> settled = Sinks.unsafe().empty();
    private boolean isOpen;
    private boolean hasMissed;

    /** {@code isLate} says that streams have been open without it. */
    Feed(Loop loop, String gateway, Source source, Interest interest, boolean isLate, Listener listener) {
        this.loop = loop;
        this.gateway = gateway;
        this.source = source;
        this.listener = listener;
        this.retry = new Alarm(loop);
        this.wish = new FeedServer.Wish(0, interest);
        this.hasMissed = isLate;
        open();
    }

    /** Completes once the gateway does as it is asked, or has failed to. */
    Mono<Void> want(Interest interest) {
        if (!interest.equals(wish.interest())) {
            wish = new FeedServer.Wish(wish.feed(), interest);
            if (isOpen) {
                tellChange();
            }
        }
        return settled.asMono();
    }

    /** It ends because its gateway cannot be reached. */
    void cutOff() {
        if (isOpen) {
            listener.interrupted(gateway);
        }
        dispose();
    }

    @Override
    public void dispose() {
        isOpen = false;
        running.dispose();
        retry.cancel();
        settled.tryEmitEmpty();
    }

    private void open() {
        var asked = new FeedServer.Wish(loop.random().nextLong(), wish.interest());
        wish = asked;
        Flux<Runnable> steps = source.open(asked)
                .flatMapMany(events -> Flux.merge(
                        Mono.<Runnable>just(() -> opened(asked)),
                        events.map(event -> () -> listener.received(gateway, event))))
                // Its gateway is stopping, so it is not asked again.
                .concatWithValues(this::cutOff)
                .onErrorReturn(this::failed);
        running.update(loop.observe(steps, Runnable::run));
    }

    private void opened(FeedServer.Wish asked) {
        isOpen = true;
        if (hasMissed) {
            hasMissed = false;
            listener.interrupted(gateway);
        }
        if (asked.equals(wish)) {
            settled.tryEmitEmpty();
        } else {
            tellChange();
        }
    }

    private void tellChange() {
        Sinks.Empty<Void> earlier = settled;
        Sinks.Empty<Void> next = Sinks.unsafe().empty();
        settled = next;
        // If the change is lost, so is the feed.
        source.change(wish).onErrorComplete().subscribe(null, null, () -> {
            earlier.tryEmitEmpty();
            next.tryEmitEmpty();
        });
    }

    private void failed() {
        if (isOpen || !hasMissed) {
            listener.interrupted(gateway);
        }
        isOpen = false;
        hasMissed = true;
        settled.tryEmitEmpty();
        retry.set(RETRY_PAUSE, this::open);
    }
}
