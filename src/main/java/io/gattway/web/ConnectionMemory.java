package io.gattway.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.json.Json;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.util.AttributeKey;
import org.springframework.http.HttpStatus;
import reactor.netty.NettyPipeline;

/**
 * Gives a connection its account, and counts against it the HTTP/1 requests that Netty holds: headers, also those that
 * never end, and whole requests that wait behind another. The body of the request in hand is for {@link Bodies}.
 */
final class ConnectionMemory {

    private static final AttributeKey<Pool.Account> ACCOUNT = AttributeKey.valueOf("gattway.account");

    /** A byte stands in the decoder's buffer and in a string, and a line becomes an entry with two strings. */
    private static final int PER_BYTE = 2;

    private static final int PER_LINE = 150;

    private final Pool pool;
    private final Claim claim;
    private final ChannelHandlerContext codec;
    private long weight;
    private int unanswered;
    private boolean inBody;
    private boolean refusing;

    private ConnectionMemory(Pool pool, Claim claim, ChannelHandlerContext codec) {
        this.pool = pool;
        this.claim = claim;
        this.codec = codec;
    }

    /** The streams of an HTTP/2 connection share one. */
    static Pool.Account accountOf(Channel channel, Pool pool) {
        Channel connection = channel instanceof Http2StreamChannel ? channel.parent() : channel;
        return connection.attr(ACCOUNT).get() == null
                ? open(connection, pool)
                : connection.attr(ACCOUNT).get();
    }

    private static Pool.Account open(Channel connection, Pool pool) {
        Pool.Account account = pool.newAccount();
        connection.attr(ACCOUNT).set(account);
        return account;
    }

    static void watch(Channel channel, Pool pool) {
        ChannelHandlerContext codec = channel.pipeline().context(NettyPipeline.HttpCodec);
        if (codec != null) {
            var memory = new ConnectionMemory(pool, accountOf(channel, pool).newClaim(), codec);
            channel.pipeline()
                    .addBefore(codec.name(), "memory-bytes", memory.new ByteCounter())
                    .addAfter(codec.name(), "memory-requests", memory.new RequestCounter());
            channel.closeFuture().addListener(closed -> memory.claim.release());
        }
    }

    private static long weightOf(ByteBuf bytes) {
        long weight = (long) PER_BYTE * bytes.readableBytes();
        int end = bytes.writerIndex();
        for (int at = bytes.readerIndex(); at < end; at++) {
            if (bytes.getByte(at) == '\n') {
                weight += PER_LINE;
            }
        }
        return weight;
    }

    private void setWeight(long bytes) {
        weight = Math.max(0, bytes);
        claim.forceTo(weight);
    }

    /** The requests before have their answers by now, so this one is to the request that did not fit. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void refuse() {
        byte[] problem = Json.write(new Problem(pool.refuse()).document());
        String head =
                "HTTP/1.1 429 Too Many Requests\r\nContent-Type: application/problem+json\r\nContent-Length: %d\r\nRetry-After: 1\r\nConnection: close\r\n\r\n"
                        .formatted(problem.length);
        codec.writeAndFlush(Unpooled.wrappedBuffer(head.getBytes(UTF_8), problem))
                .addListener(ChannelFutureListener.CLOSE);
    }

    private final class ByteCounter extends ChannelInboundHandlerAdapter {

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            if (codec.isRemoved() || !(message instanceof ByteBuf bytes)) {
                // The connection has become a WebSocket, or HTTP/2.
                context.fireChannelRead(message);
                return;
            }
            if (refusing) {
                bytes.release();
                return;
            }
            boolean isExtra = unanswered > 0 && !inBody;
            setWeight(weight + weightOf(bytes));
            context.fireChannelRead(bytes);
            if (codec.isRemoved()) {
                return;
            }
            // The request in hand is refused where it is handled.
            refusing = weight > 0 && (isExtra || unanswered != 1) && !claim.hasRoom();
            if (refusing && unanswered == 0) {
                refuse();
            }
        }
    }

    private final class RequestCounter extends ChannelDuplexHandler {

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            if (message instanceof HttpRequest) {
                unanswered++;
                inBody = true;
            }
            if (message instanceof HttpContent part && unanswered <= 1) {
                setWeight(weight - weightOf(part.content()));
            }
            inBody &= !(message instanceof LastHttpContent);
            context.fireChannelRead(message);
        }

        @Override
        @SuppressWarnings("FutureReturnValueIgnored")
        public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
            boolean isAnswer = message instanceof LastHttpContent
                    && !(message instanceof FullHttpResponse whole
                            && whole.status().code() < HttpStatus.OK.value());
            context.write(message, promise);
            if (isAnswer && unanswered > 0) {
                answered();
            }
        }

        private void answered() {
            // Requests on one connection are much alike.
            setWeight(weight - weight / unanswered);
            if (--unanswered == 0 && refusing) {
                refuse();
            }
        }
    }
}
