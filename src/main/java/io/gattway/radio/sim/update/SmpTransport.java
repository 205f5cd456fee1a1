package io.gattway.radio.sim.update;

import io.gattway.devicefile.SmpSpec;
import io.gattway.gatt.Att;
import io.gattway.gatt.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * SMP over GATT as in Zephyr. Requests and replies share one pool of buffers, so a client that has as many requests
 * in flight as there are buffers loses one.
 */
final class SmpTransport {

    /** Answers one request, or throws its refusal. */
    interface Commands {
        SmpReply run(boolean isWrite, int group, int command, Bytes payload);
    }

    private static final int HEADER_LENGTH = 8;
    private static final int READ = 0;
    private static final int WRITE = 2;
    private static final int VALUE_NOT_ALLOWED = 0x13;

    private final SmpSpec spec;
    private final Board board;
    private final Commands commands;
    private final Queue<Bytes> waiting = new ArrayDeque<>();
    private @Nullable ByteBuffer partial;
    private boolean working;
    private int client;

    SmpTransport(SmpSpec spec, Board board, Commands commands) {
        this.spec = spec;
        this.board = board;
        this.commands = commands;
    }

    void receive(Bytes packet) {
        if (spec.reassembly()) {
            collect(packet);
        } else if (freeBuffers() == 0 || packet.length() > spec.bufferSize()) {
            throw Att.refusal(Att.INSUFFICIENT_RESOURCES);
        } else {
            waiting.add(packet);
        }
        work();
    }

    /** The request in hand is finished, but nobody gets its reply. */
    void clientLeft() {
        client++;
        partial = null;
        waiting.clear();
    }

    /** With no timeout: after a lost packet, the next request's bytes are taken for the missing ones. */
    private void collect(Bytes packet) {
        ByteBuffer request = partial == null ? allocateFor(packet) : partial;
        partial = null;
        if (packet.length() > request.remaining()) {
            throw Att.refusal(VALUE_NOT_ALLOWED);
        }
        if (request.put(packet.toArray()).hasRemaining()) {
            partial = request;
        } else {
            waiting.add(Bytes.ofRange(request.array(), request.arrayOffset(), request.position()));
        }
    }

    private ByteBuffer allocateFor(Bytes first) {
        if (first.length() < HEADER_LENGTH || lengthOf(first) > spec.bufferSize()) {
            throw Att.refusal(VALUE_NOT_ALLOWED);
        }
        if (freeBuffers() == 0) {
            throw Att.refusal(Att.INSUFFICIENT_RESOURCES);
        }
        return ByteBuffer.allocate(lengthOf(first));
    }

    private int freeBuffers() {
        return spec.bufferCount() - waiting.size() - (partial == null ? 0 : 1) - (working ? 2 : 0);
    }

    private void work() {
        while (!working && !waiting.isEmpty()) {
            boolean hasRoomForReply = freeBuffers() > 0;
            Bytes request = waiting.remove();
            if (request.length() >= HEADER_LENGTH) {
                answer(request, hasRoomForReply ? run(request) : refusal(request, SmpError.NO_MEMORY));
            }
        }
    }

    private void answer(Bytes request, SmpReply reply) {
        int asker = client;
        Bytes frame = frame(request, reply);
        working = true;
        board.after(reply.work(), () -> {
            if (asker == client) {
                board.send(
                        SmpSpec.CHARACTERISTIC,
                        frame.length() > spec.bufferSize()
                                ? frame(request, refusal(request, SmpError.TOO_LONG))
                                : frame);
            }
            working = false;
            work();
        });
    }

    private SmpReply run(Bytes request) {
        int operation = request.at(0) & 7;
        if (request.length() < lengthOf(request)) {
            return refusal(request, SmpError.CORRUPT);
        }
        if (operation != READ && operation != WRITE) {
            return refusal(request, SmpError.NOT_SUPPORTED);
        }
        if (versionOf(request) > 2) {
            return refusal(request, SmpError.VERSION_TOO_NEW);
        }
        try {
            return commands.run(
                    operation == WRITE,
                    request.at(4) << 8 | request.at(5),
                    request.at(7),
                    request.slice(HEADER_LENGTH, lengthOf(request)));
        } catch (SmpError.Refusal refusal) {
            return refusal(request, refusal.error);
        }
    }

    private SmpReply refusal(Bytes request, SmpError error) {
        return SmpReply.atOnce(
                error.hasGroup() && versionOf(request) == 2
                        ? Map.of("err", Map.of("group", error.group, "rc", error.groupCode))
                        : Map.of("rc", error.generalCode));
    }

    private Bytes frame(Bytes request, SmpReply reply) {
        Bytes payload = SmpBody.encode(reply.values());
        int operation = (request.at(0) & 7) == READ ? READ + 1 : WRITE + 1;
        int version = Math.min(2, versionOf(request));
        return Bytes.of(ByteBuffer.allocate(4)
                        .put((byte) ((version - 1) << 3 | operation))
                        .putShort(2, (short) payload.length())
                        .array())
                .concat(request.slice(4, HEADER_LENGTH))
                .concat(payload);
    }

    /** To a device from before version 2, those bits are reserved. */
    private int versionOf(Bytes request) {
        return spec.smpVersion() == 1 ? 1 : (request.at(0) >> 3 & 3) + 1;
    }

    private static int lengthOf(Bytes request) {
        return HEADER_LENGTH + (request.at(2) << 8 | request.at(3));
    }
}
