package io.gattway.web.connection;

import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpRequest;
import java.util.HexFormat;

/**
 * Escapes what may not stand bare in a URL, such as the braces of a pasted UUID or a stray percent
 * sign. Otherwise the server would answer with an empty 400 before any route could name the cause.
 */
@ChannelHandler.Sharable
final class RequestTargets extends ChannelInboundHandlerAdapter {

    private static final String BARE = "-._~!$&'()*+,;=:@/?";

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof HttpRequest request && request.uri().startsWith("/")) {
            request.setUri(escape(request.uri()));
        }
        context.fireChannelRead(message);
    }

    private static String escape(String target) {
        var escaped = new StringBuilder(target.length());
        for (int i = 0; i < target.length(); i++) {
            char c = target.charAt(i);
            if ((c < 0x80 && Character.isLetterOrDigit(c)) || BARE.indexOf(c) >= 0 || startsEscape(target, i)) {
                escaped.append(c);
            } else {
                // Netty reads the request line as one character for each byte.
                escaped.append('%').append(HexFormat.of().toHexDigits((byte) c));
            }
        }
        return escaped.toString();
    }

    private static boolean startsEscape(String text, int at) {
        return text.charAt(at) == '%'
                && at + 2 < text.length()
                && HexFormat.isHexDigit(text.charAt(at + 1))
                && HexFormat.isHexDigit(text.charAt(at + 2));
    }
}
