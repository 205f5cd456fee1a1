package io.gattway.fleet.carrying;

import static java.util.Objects.requireNonNull;

import io.gattway.fleet.pipes.ContactLost;
import io.gattway.fleet.pipes.Peers;
import io.gattway.fleet.pipes.Reply;
import io.gattway.fleet.pipes.Request;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Outcome;
import io.gattway.loop.Loop;
import io.gattway.spool.Spool;
import io.gattway.spool.SpooledFile;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Takes an upload to the gateway that runs its call. That gateway fetches it piece by piece, as fast as its disk takes
 * them, so neither has it in its heap. Use it on the loop.
 */
public final class CarriedUploads {

    private static final String SERVICE = "uploads";
    private static final int PIECE = 32 * 1024;
    private static final int WINDOW = 2 * PIECE;

    /** Where an upload can be fetched, for as long as its call is under way. */
    record Offer(String gateway, long id, long length) {}

    private final Loop loop;
    private final String name;
    private final Peers peers;
    private final Spool spool;
    private final Map<Long, SpooledFile> offered = new HashMap<>();

    public CarriedUploads(Loop loop, String name, Peers peers, Spool spool) {
        this.loop = loop;
        this.name = name;
        this.peers = peers;
        this.spool = spool;
    }

    public void serve() {
        peers.serve(
                SERVICE,
                request -> Mono.justOrEmpty(
                                offered.get(ByteBuffer.wrap(request.body()).getLong()))
                        .map(file -> new Reply(new byte[0], piecesOf(file)))
                        .switchIfEmpty(Mono.error(() -> ErrorCode.NOT_FOUND.because("The upload's call has ended."))));
    }

    <T> Mono<T> offering(SpooledFile file, Function<Offer, Mono<T>> call) {
        return Mono.using(
                () -> {
                    var offer = new Offer(name, loop.random().nextLong(), file.length());
                    offered.put(offer.id, file);
                    return offer;
                },
                call,
                offer -> loop.execute(() -> offered.remove(offer.id)));
    }

    <T> Mono<T> fetching(Offer offer, Request request, Function<SpooledFile, Mono<T>> call) {
        byte[] id = ByteBuffer.allocate(Long.BYTES).putLong(offer.id).array();
        Flux<byte[]> pieces = loop.enter(() -> peers.request(
                        offer.gateway, new Peers.Outgoing(SERVICE, id, request.deadline(), request.memory(), WINDOW)))
                .flatMapMany(reply -> requireNonNull(reply.items()))
                .onErrorMap(
                        ContactLost.class,
                        lost -> ErrorCode.LINK_LOST
                                .because("The file has not arrived from the gateway %s.".formatted(offer.gateway))
                                .with(Outcome.NOT_SENT));
        return Mono.using(
                () -> spool.open(offer.length),
                file -> file.receive(pieces).then(loop.enter(() -> call.apply(file))),
                SpooledFile::release);
    }

    private static Flux<byte[]> piecesOf(SpooledFile file) {
        return Flux.range(0, (int) ((file.length() + PIECE - 1) / PIECE))
                .map(number -> (long) number * PIECE)
                .concatMap(
                        start -> file.onDisk(() -> file.read(start, (int) Math.min(PIECE, file.length() - start))), 0);
    }
}
