package io.gattway.web.stream;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.GattException;
import io.gattway.memory.Claim;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameDecoder;
import io.netty.util.ReferenceCountUtil;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Counts a WebSocket's messages from their first byte until the session takes them. Netty collects them outside the
 * heap, and a few dozen large ones that never finish would take all there is. While whole ones wait, the socket is not read.
 */
final class FrameBudget {

    /** One read of many small messages is no large message, and is never refused. */
    private static final int ONE_READ = 64 * 1024;

    private static final int MESSAGE_OVERHEAD = 128;
    private static final int CONTROL_HEADER_BYTES = 6;

    /** Closing on a client that is still sending resets the connection, and it would not learn why. */
    private static final Duration LINGER = ofSeconds(1);

    private final Channel channel;
    private final Claim asBody;
    private final Claim memory;
    private long arriving;
    private long waiting;
    private int messages;
    private boolean paused;
    private boolean exhausted;

    private FrameBudget(Channel channel, Claim asBody, Claim memory) {
        this.channel = channel;
        this.asBody = asBody;
        this.memory = memory;
    }

    /** The claims are on the memory for bodies and on that for calls. They are released when the socket closes. */
    static FrameBudget watch(ChannelPipeline pipeline, Claim asBody, Claim memory) {
        var budget = new FrameBudget(pipeline.channel(), asBody, memory);
        ChannelHandlerContext decoder = pipeline.context(WebSocketFrameDecoder.class);
        // A channel that has closed has no handlers.
        if (decoder != null) {
            pipeline.addBefore(decoder.name(), "budget-bytes", budget.new Counter())
                    .addAfter(decoder.name(), "budget-frames", budget.new Counter());
        }
        pipeline.channel().closeFuture().addListener(closed -> {
            asBody.release();
            memory.release();
        });
        return budget;
    }

    /** May be called from any thread. */
    synchronized void taken(byte[] message) {
        waiting -= message.length;
        messages--;
        asBody.forceTo(Math.min(asBody.size(), largeBytes()));
        memory.forceTo(weight());
        if (paused && !isAhead()) {
            paused = false;
            channel.eventLoop().execute(() -> channel.config().setAutoRead(true));
        }
    }

    /** Reactor Netty would collect 32 messages of any size. */
    private synchronized boolean pauseIfAhead() {
        paused |= isAhead();
        if (paused) {
            channel.config().setAutoRead(false);
        }
        return paused;
    }

    private boolean isAhead() {
        return messages > 0 && weight() > ONE_READ;
    }

    /** Whether there is room for it. */
    private synchronized boolean count(Object message) {
        if (message instanceof ByteBuf bytes) {
            arriving += bytes.readableBytes();
        } else if (message instanceof PingWebSocketFrame || message instanceof PongWebSocketFrame) {
            arriving = Math.max(
                    0,
                    arriving
                            - CONTROL_HEADER_BYTES
                            - ((WebSocketFrame) message).content().readableBytes());
        } else if (message instanceof WebSocketFrame frame) {
            arriving = 0;
            waiting += frame.content().readableBytes();
            messages += frame.isFinalFragment() ? 1 : 0;
        }
        if (messages > 0 || largeBytes() == 0) {
            memory.forceTo(weight());
            return true;
        }
        try {
            asBody.resize(largeBytes());
            memory.resize(weight());
            return true;
        } catch (GattException noRoom) {
            return false;
        }
    }

    private long largeBytes() {
        return Math.max(0, arriving + waiting - ONE_READ);
    }

    private long weight() {
        return arriving + waiting + (long) MESSAGE_OVERHEAD * messages;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void refuse() {
        exhausted = true;
        channel.writeAndFlush(
                new CloseWebSocketFrame(WebSocketCloseStatus.MESSAGE_TOO_BIG, "Too many large messages are in flight"));
        channel.eventLoop().schedule(() -> channel.close(), LINGER.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Stands on both sides of the decoder, so it sees bytes go in and frames come out. */
    private final class Counter extends ChannelDuplexHandler {

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            boolean fits = !exhausted && count(message);
            // Pongs would pile up for a client that does not read, and the protocol needs only the last ping answered.
            if (!fits || (message instanceof PingWebSocketFrame && !channel.isWritable())) {
                ReferenceCountUtil.release(message);
                context.read();
            } else {
                context.fireChannelRead(message);
            }
            if (!fits && !exhausted) {
                refuse();
            }
            pauseIfAhead();
        }

        @Override
        public void read(ChannelHandlerContext context) {
            if (!pauseIfAhead()) {
                context.read();
            }
        }
    }
}
