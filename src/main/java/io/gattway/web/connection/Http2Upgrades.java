package io.gattway.web.connection;

import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;

/**
 * Declines the offer of HTTP/2 that comes with a request that has a body, which is then served as HTTP/1.1. To accept,
 * Netty would have to hold the whole body outside the memory budget, so it would answer with an empty 413.
 */
@ChannelHandler.Sharable
final class Http2Upgrades extends ChannelInboundHandlerAdapter {

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof HttpRequest request
                && request.headers().containsValue(HttpHeaderNames.UPGRADE, "h2c", true)
                && request.decoderResult().isSuccess()
                && (HttpUtil.isTransferEncodingChunked(request) || HttpUtil.getContentLength(request, 0L) > 0)) {
            request.headers().remove(HttpHeaderNames.UPGRADE);
        }
        context.fireChannelRead(message);
    }
}
