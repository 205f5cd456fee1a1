package io.gattway.device.control;

import static java.time.Duration.ofMillis;

import io.gattway.device.Channel;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.radio.L2capChannel;
import java.time.Duration;
import java.util.Optional;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** A radio's channel for any thread, with what it holds until it is closed. Make it on the loop. */
public final class ClientChannel implements Channel {

    /** Packets that had arrived before the link ended are there at once. */
    private static final Duration LAST_PACKETS = ofMillis(500);

    private final Loop loop;
    private final int psm;
    private final int receiveMtu;
    private final Sinks.One<L2capChannel> channel = Sinks.unsafe().one();
    private final Sinks.Empty<Void> failure = Sinks.unsafe().empty();
    private final Disposable.Composite held;
    private final Disposable unclaimed;

    public ClientChannel(Loop loop, int psm, int receiveMtu, Mono<L2capChannel> opening, Disposable place) {
        this.loop = loop;
        this.psm = psm;
        this.receiveMtu = receiveMtu;
        this.unclaimed = loop.after(CLAIM_TIMEOUT, this::close);
        this.held = Disposables.composite(place, unclaimed);
        held.add(opening.subscribe(this::take, channel::tryEmitError));
    }

    private void take(L2capChannel opened) {
        if (!held.add(opened::close)) {
            opened.close();
        }
        channel.tryEmitValue(opened);
    }

    /** A channel does not outlast its link, so the hold must not bring that back. */
    public void holding(Disposable hold, Mono<Void> whenLinkEnds) {
        held.add(hold);
        endingWith(whenLinkEnds.doOnSuccess(ended -> hold.dispose()).then(Mono.error(ClientChannel::linkEnded)));
    }

    public void endingWith(Mono<Void> end) {
        held.add(end.subscribe(null, failure::tryEmitError));
    }

    @Override
    public Mono<Opened> opened() {
        return loop.enter(() -> {
            unclaimed.dispose();
            return Mono.firstWithSignal(channel.asMono(), failure.asMono().then(Mono.never()))
                    .map(open -> Opened.of(open.peer(), psm, open.sendMtu(), receiveMtu));
        });
    }

    @Override
    public Flux<Bytes> packets() {
        Mono<Bytes> late = failure.asMono()
                .onErrorResume(cause -> loop.delay(LAST_PACKETS).then(Mono.error(cause)))
                .then(Mono.never());
        return loop.enter(() -> Mono.firstWithSignal(channel.asMono().flatMap(L2capChannel::receive), late))
                .singleOptional()
                .repeat()
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .onErrorMap(GattException.class, cause -> cause.code() == ErrorCode.LINK_LOST ? linkEnded() : cause);
    }

    @Override
    public Mono<Void> send(Bytes packet) {
        return loop.enter(() ->
                Mono.firstWithSignal(failure.asMono(), channel.asMono().flatMap(open -> {
                    if (packet.length() > open.sendMtu()) {
                        throw ErrorCode.VALUE_TOO_LONG
                                .because("The packet has %d bytes, and the device takes %d."
                                        .formatted(packet.length(), open.sendMtu()))
                                .with("limit", open.sendMtu());
                    }
                    return open.send(packet);
                })));
    }

    @Override
    public void close() {
        loop.execute(() -> {
            held.dispose();
            failure.tryEmitError(L2capChannel.closed());
        });
    }

    /** A radio cannot tell a link that was lost from one that a client has dropped. */
    private static GattException linkEnded() {
        return ErrorCode.LINK_LOST.because("The link has ended, and the channel with it.");
    }
}
