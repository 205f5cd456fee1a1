package io.gattway.web;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.GattException;
import io.gattway.memory.Claim;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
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
 * heap, and a few dozen large ones that never finish would take all there is.
 */
final class FrameBudget {

    /** Two reads of many small messages are no large message, and are never refused. */
    private static final int SMALL_BYTES = 128 * 1024;

    private static final int MESSAGE_OVERHEAD = 128;
    private static final int CONTROL_HEADER_BYTES = 6;

    /** Closing on a client that is still sending resets the connection, and it would not learn why. */
    private static final Duration LINGER = ofSeconds(1);

    private final Claim asBody;
    private final Claim memory;
    private long arriving;
    private long waiting;
    private int messages;
    private boolean exhausted;

    private FrameBudget(Claim asBody, Claim memory) {
        this.asBody = asBody;
        this.memory = memory;
    }

    /** The claims are on the memory for bodies and on that for calls. They are released when the socket closes. */
    static FrameBudget watch(ChannelPipeline pipeline, Claim asBody, Claim memory) {
        var budget = new FrameBudget(asBody, memory);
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
        try {
            asBody.resize(largeBytes());
            if (largeBytes() > 0) {
                memory.resize(weight());
            } else {
                memory.forceTo(weight());
            }
            return true;
        } catch (GattException noRoom) {
            return false;
        }
    }

    private long largeBytes() {
        return Math.max(0, arriving + waiting - SMALL_BYTES);
    }

    private long weight() {
        return arriving + waiting + (long) MESSAGE_OVERHEAD * messages;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void refuse(Channel channel) {
        exhausted = true;
        channel.writeAndFlush(
                new CloseWebSocketFrame(WebSocketCloseStatus.MESSAGE_TOO_BIG, "Too many large messages are in flight"));
        channel.eventLoop().schedule(() -> channel.close(), LINGER.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Stands on both sides of the decoder, so it sees bytes go in and frames come out. */
    private final class Counter extends ChannelInboundHandlerAdapter {

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            boolean fits = !exhausted && count(message);
            // Pongs would pile up for a client that does not read, and the protocol needs only the last ping answered.
            if (!fits
                    || (message instanceof PingWebSocketFrame
                            && !context.channel().isWritable())) {
                ReferenceCountUtil.release(message);
                context.read();
            } else {
                context.fireChannelRead(message);
            }
            if (!fits && !exhausted) {
                refuse(context.channel());
            }
        }
    }
}
