package io.gattway.web;

import static java.time.Duration.ofSeconds;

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
 * Counts a WebSocket message that is still arriving against the memory for bodies. Netty collects it
 * outside the heap, and a few dozen large ones that never finish would take all there is.
 */
final class FrameBudget {

    /** One read of many small messages is no large message. */
    private static final int UNCOUNTED_BYTES = 64 * 1024;

    private static final int CONTROL_HEADER_BYTES = 6;

    /** Closing on a client that is still sending resets the connection, and it would not learn why. */
    private static final Duration LINGER = ofSeconds(1);

    private final Bodies.Claim claim;
    private int pending;
    private boolean exhausted;

    private FrameBudget(Bodies.Claim claim) {
        this.claim = claim;
    }

    static void watch(ChannelPipeline pipeline, Bodies.Claim claim) {
        var budget = new FrameBudget(claim);
        String decoder = pipeline.context(WebSocketFrameDecoder.class).name();
        pipeline.addBefore(decoder, "budget-bytes", budget.new Counter())
                .addAfter(decoder, "budget-frames", budget.new Counter());
        pipeline.channel().closeFuture().addListener(closed -> claim.release());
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
            if (exhausted) {
                ReferenceCountUtil.release(message);
                context.read();
                return;
            }
            if (message instanceof ByteBuf bytes) {
                pending += bytes.readableBytes();
            } else if (message instanceof PingWebSocketFrame || message instanceof PongWebSocketFrame) {
                pending -= CONTROL_HEADER_BYTES
                        + ((WebSocketFrame) message).content().readableBytes();
            } else if (message instanceof WebSocketFrame frame && frame.isFinalFragment()) {
                pending = 0;
            }
            boolean fits = claim.resize(pending - UNCOUNTED_BYTES);
            context.fireChannelRead(message);
            if (!fits && !exhausted) {
                refuse(context.channel());
            }
        }
    }
}
