package io.gattway.web.response;

import io.gattway.web.HttpCall;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundInvoker;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.websocketx.WebSocketFrameEncoder;
import java.nio.ByteBuffer;
import java.util.function.Function;
import java.util.function.Supplier;
import reactor.netty.NettyPipeline;

/** How a stream's messages and heartbeats go onto its connection. */
public record StreamFraming(
        Channel channel, ChannelOutboundInvoker writer, Function<byte[], Object> frames, Supplier<Object> heartbeat) {

    private static final short CRLF = '\r' << 8 | '\n';
    private static final int MAX_CHUNK_OVERHEAD = 12;

    private static final byte[] PING = {(byte) 0x89, 0};
    private static final byte FINAL_TEXT_FRAME = (byte) 0x81;
    private static final byte FINAL_BINARY_FRAME = (byte) 0x82;
    private static final int LENGTH_IN_16_BITS = 126;
    private static final int LENGTH_IN_64_BITS = 127;
    private static final int MAX_FRAME_OVERHEAD = 10;

    /** Messages go round Netty's encoder, which makes two buffers of each, and the handlers on the way to it. */
    public static StreamFraming ofWebSocket(Channel channel) {
        return ofWebSocket(channel, json -> frame(channel.alloc(), FINAL_TEXT_FRAME, json, 0));
    }

    /** The same for messages of both kinds, each made by {@link #text} or {@link #binary}. */
    public static StreamFraming ofMarkedMessages(Channel channel) {
        return ofWebSocket(channel, marked -> frame(channel.alloc(), marked[0], marked, 1));
    }

    public static byte[] text(byte[] text) {
        return marked(FINAL_TEXT_FRAME, text);
    }

    public static byte[] binary(byte[] data) {
        return marked(FINAL_BINARY_FRAME, data);
    }

    private static byte[] marked(byte kind, byte[] data) {
        return ByteBuffer.allocate(1 + data.length).put(kind).put(data).array();
    }

    private static StreamFraming ofWebSocket(Channel channel, Function<byte[], Object> frames) {
        ChannelHandlerContext encoder = channel.pipeline().context(WebSocketFrameEncoder.class);
        return new StreamFraming(
                channel,
                // A channel that has closed has no handlers, and fails each write.
                encoder == null ? channel : encoder,
                frames,
                () -> Unpooled.wrappedBuffer(PING));
    }

    /** For a response whose headers have been sent. */
    static StreamFraming ofBody(HttpCall call, byte[] heartbeat) {
        Channel channel = call.channel();
        ChannelHandlerContext encoder = channel.pipeline().context(NettyPipeline.HttpCodec);
        HttpHeaders sent = call.netty().responseHeaders();
        // Netty's encoder makes three buffers and three promises of each chunk, so plain chunks go round it.
        boolean isPlain = encoder != null
                && sent.contains(HttpHeaderNames.TRANSFER_ENCODING)
                && channel.pipeline().get(NettyPipeline.CompressionHandler) == null;
        Function<byte[], Object> framing = isPlain
                ? data -> chunk(channel.alloc(), data)
                : data -> new DefaultHttpContent(Unpooled.wrappedBuffer(data));
        return new StreamFraming(channel, isPlain ? encoder : channel, framing, () -> framing.apply(heartbeat));
    }

    private static ByteBuf frame(ByteBufAllocator memory, byte kind, byte[] data, int from) {
        int length = data.length - from;
        ByteBuf frame = memory.ioBuffer(length + MAX_FRAME_OVERHEAD).writeByte(kind);
        if (length < LENGTH_IN_16_BITS) {
            frame.writeByte(length);
        } else if (length <= 0xffff) {
            frame.writeByte(LENGTH_IN_16_BITS).writeShort(length);
        } else {
            frame.writeByte(LENGTH_IN_64_BITS).writeLong(length);
        }
        return frame.writeBytes(data, from, length);
    }

    private static ByteBuf chunk(ByteBufAllocator memory, byte[] data) {
        ByteBuf chunk = memory.ioBuffer(data.length + MAX_CHUNK_OVERHEAD);
        for (int shift = (31 - Integer.numberOfLeadingZeros(data.length)) & ~3; shift >= 0; shift -= 4) {
            chunk.writeByte(Character.forDigit(data.length >>> shift & 0xf, 16));
        }
        return chunk.writeShort(CRLF).writeBytes(data).writeShort(CRLF);
    }
}
