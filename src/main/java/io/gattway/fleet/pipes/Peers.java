package io.gattway.fleet.pipes;

import static java.util.Objects.requireNonNull;

import io.gattway.fleet.members.Members;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.Bytes;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Makes requests of other gateways and serves theirs, over one pipe for each gateway that asks another. Use it on the loop. */
public final class Peers implements Membership.Listener, Members.Listener {

    /** Is called on the loop. If it fails, the requester sees only {@link ContactLost}. */
    public interface Service {
        Mono<Reply> serve(Request request);
    }

    /**
     * A request to make.
     *
     * @param deadline in {@code Loop.ticks}. It is only passed on: the requester keeps its own time.
     * @param memory counts the answer, and the items that wait beyond the window
     * @param window how many bytes of items may wait, which the requester has claimed
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Outgoing(String service, byte[] body, long deadline, Claim memory, int window) {}

    private final Loop loop;
    private final String name;
    private final Pool memory;
    private final Map<String, Service> services = new HashMap<>();
    private final Map<String, Requester> requesters = new HashMap<>();
    private final Map<Long, Pipe> pipes = new HashMap<>();
    private @Nullable Channel channel;

    /** {@code memory} is the pool for calls. */
    public Peers(Loop loop, String name, Pool memory) {
        this.loop = loop;
        this.name = name;
        this.memory = memory;
    }

    public void serve(String service, Service handler) {
        services.put(service, handler);
    }

    /** Requests to one gateway arrive in order. It and its items fail with {@link ContactLost}, within 4 s of a silence. */
    public Mono<Reply> request(String gateway, Outgoing request) {
        return Mono.defer(() -> channel == null
                ? Mono.error(new ContactLost(gateway, false))
                : requesterFor(gateway, channel).request(request));
    }

    @Override
    public void joined(Channel opened) {
        channel = opened;
        opened.subscribe(subjectOf(name), message -> {
            Wire.Split parts = Wire.split(message.toArray());
            Wire.read(parts.head(), Frame.class)
                    .ifPresent(frame -> loop.execute(() -> {
                        if (opened.equals(channel)) {
                            receive(opened, frame, parts.rest());
                        }
                    }));
        });
    }

    @Override
    public void left() {
        channel = null;
        List.copyOf(pipes.values()).forEach(Pipe::close);
        pipes.clear();
        requesters.clear();
    }

    @Override
    public void arrived(String member) {
        // A pipe to its earlier connection is closed by its first frame.
    }

    @Override
    public void departed(String member) {
        Optional.ofNullable(requesters.remove(member)).map(Requester::pipe).ifPresent(Pipe::close);
    }

    private Requester requesterFor(String gateway, Channel opened) {
        Requester known = requesters.get(gateway);
        if (known == null || known.pipe().isBroken()) {
            open(opened, loop.random().nextLong(), gateway, pipe -> {
                        var requester = new Requester(loop, gateway, pipe);
                        requesters.put(gateway, requester);
                        return requester;
                    })
                    .dial();
        }
        return requireNonNull(requesters.get(gateway));
    }

    private void receive(Channel opened, Frame frame, byte[] data) {
        Pipe pipe = pipes.get(frame.pipe());
        if (pipe == null && frame.kind() == Frame.Kind.OPEN) {
            pipe = open(opened, frame.pipe(), frame.from(), made -> new Responder(loop, made, memory, services));
        }
        if (pipe != null) {
            pipe.receive(frame, data);
        } else if (frame.kind() == Frame.Kind.DATA) {
            opened.publish(
                    subjectOf(frame.from()),
                    Bytes.of(Wire.write(new Frame(frame.pipe(), name, Frame.Kind.CLOSE, 0, 0, 0), new byte[0])));
        }
    }

    private Pipe open(Channel opened, long id, String gateway, Function<Pipe, Pipe.End> end) {
        pipes.values().removeIf(Pipe::isBroken);
        String subject = subjectOf(gateway);
        var pipe = new Pipe(loop, id, name, frame -> opened.publish(subject, frame), memory.newClaim(), end);
        pipes.put(id, pipe);
        return pipe;
    }

    private static String subjectOf(String gateway) {
        return "gattway.gateway." + gateway + ".pipes";
    }
}
