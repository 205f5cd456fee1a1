package io.gattway.web.connection;

import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import io.netty.channel.Channel;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.util.AttributeKey;

/** Gives each connection its account in the memory for calls. The streams of an HTTP/2 connection share one. */
public record ConnectionAccounts(Pool pool) {

    private static final AttributeKey<Pool.Account> ACCOUNT = AttributeKey.valueOf("gattway.account");

    Claim newClaim(Channel channel) {
        Channel connection = channel instanceof Http2StreamChannel ? channel.parent() : channel;
        if (!connection.hasAttr(ACCOUNT)) {
            connection.attr(ACCOUNT).set(pool.newAccount());
        }
        return connection.attr(ACCOUNT).get().newClaim();
    }
}
