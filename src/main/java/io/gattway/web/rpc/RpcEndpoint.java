package io.gattway.web.rpc;

import io.gattway.access.Permit;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import io.gattway.memory.Pool;
import io.gattway.web.HttpSettings;
import io.gattway.web.request.Bodies;
import io.gattway.web.request.BulkWork;
import org.jspecify.annotations.Nullable;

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

    /** Whether running the message twice could do anything that running it once does not. */
    public boolean hasEffects(byte[] message) {
        try {
            return Json.skim(message, Named.class).stream()
                    .anyMatch(request ->
                            request != null && request.method() != null && !methods.onlyReads(request.method()));
        } catch (GattException unreadable) {
            // An array with one bad request may still have good ones.
            return true;
        }
    }
}
