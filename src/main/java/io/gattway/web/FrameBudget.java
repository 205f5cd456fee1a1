package io.gattway.web;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameDecoder;

/**
 * Counts a WebSocket message that is still arriving against the memory for bodies. Netty collects it
 * outside the heap, and a few dozen large ones that never finish would take all there is.
 */
final class FrameBudget {

    /** One read of many small messages is no large message. */
    private static final int UNCOUNTED_BYTES = 64 * 1024;

    private static final int CONTROL_HEADER_BYTES = 6;

    private final Bodies.Claim claim;
    private final Runnable onExhausted;
    private int pending;

    private FrameBudget(Bodies.Claim claim, Runnable onExhausted) {
        this.claim = claim;
        this.onExhausted = onExhausted;
    }

    static void watch(ChannelPipeline pipeline, Bodies.Claim claim, Runnable onExhausted) {
        var budget = new FrameBudget(claim, onExhausted);
        String decoder = pipeline.context(WebSocketFrameDecoder.class).name();
        pipeline.addBefore(decoder, "budget-bytes", budget.new Counter())
                .addAfter(decoder, "budget-frames", budget.new Counter());
        pipeline.channel().closeFuture().addListener(closed -> claim.release());
    }

    /** Stands on both sides of the decoder, so it sees bytes go in and frames come out. */
    private final class Counter extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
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
            if (!fits) {
                onExhausted.run();
            }
        }
    }
}
