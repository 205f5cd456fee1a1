package io.gattway.web.rpc;

import io.gattway.access.Permit;
import io.gattway.calls.Call;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import io.gattway.memory.Pool;
import io.gattway.web.HttpSettings;
import io.gattway.web.request.Bodies;
import io.gattway.web.request.BulkWork;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The gateway's JSON-RPC methods with their limits, for each transport that carries them. */
public record RpcEndpoint(RpcMethods methods, Bodies bodies, BulkWork bulk, HttpSettings limits) {

    private record Named(@Nullable String method) {}

    public RpcDispatcher open(Permit permit, Pool.Account account) {
        return new RpcDispatcher(
                account,
                bulk,
                limits.maxBatchSteps(),
                running -> new RpcCalls(methods, permit, bodies, limits, running));
    }

    /** The reply to a message none of whose calls is made. */
    public byte[] refusal(byte[] message, GattException cause) {
        return Json.write(RpcReply.refusal(message, cause, limits.maxBatchSteps()));
    }

    /** A reply in place of one that could not be delivered. */
    public byte[] failure(@Nullable JsonNode id, GattException cause) {
        return Json.write(RpcReply.failure(id, cause));
    }

    /**
     * What a message asks for.
     *
     * @param changes whether it does more than read, subscribe and unsubscribe
     */
    public record Survey(boolean changes, boolean subscribes) {}

    /** It takes little memory, however long the message is. */
    public Survey survey(byte[] message) {
        try {
            List<String> names = Json.skim(message, Named.class).stream()
                    .flatMap(request -> Stream.ofNullable(request == null ? null : request.method()))
                    .toList();
            return new Survey(
                    names.stream()
                            .anyMatch(name -> !methods.onlyReads(name)
                                    && !name.equals(Call.SUBSCRIBE)
                                    && !name.equals("unsubscribe")),
                    names.contains(Call.SUBSCRIBE));
        } catch (GattException unreadable) {
            // An array with one bad request may still have good ones.
            return new Survey(true, true);
        }
    }
}
