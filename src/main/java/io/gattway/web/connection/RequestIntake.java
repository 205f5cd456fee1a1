package io.gattway.web.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import io.gattway.web.response.Problem;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslHandler;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import reactor.netty.channel.ChannelOperations;

/**
 * Hands a connection's HTTP/1 requests to Netty's decoder one at a time, and counts their headers as memory. Left alone,
 * Netty decodes all that a client pipelines and runs it with no pause. A request's body is for {@link Bodies} to count.
 */
final class RequestIntake extends ChannelInboundHandlerAdapter {

    /** A byte stands in the decoder's buffer and in a string, and a line becomes an entry with two strings. */
    private static final int PER_BYTE = 2;

    private static final int PER_LINE = 150;

    private static final int MAX_PIPELINED = 2 * 1024 * 1024;
    private static final long CHUNKED = -1;

    private final Pool pool;
    private final Claim claim;
    private final ChannelHandlerContext codec;
    private final Queue<ByteBuf> waiting = new ArrayDeque<>(2);
    private long waitingBytes;

    /** What the decoder has taken and not given out, and what it has made of the headers in hand. */
    private long undecoded;

    private long headers;

    /** Of the request in hand, while its body arrives. */
    private long bodyLeft;

    private boolean inBody;
    private boolean unanswered;
    private boolean yielding;
    private @Nullable GattException refusal;

    private RequestIntake(Pool pool, Claim claim, ChannelHandlerContext codec) {
        this.pool = pool;
        this.claim = claim;
        this.codec = codec;
    }

    static void install(Channel channel, ConnectionAccounts accounts) {
        ChannelHandlerContext codec = channel.pipeline().context(HttpServerCodec.class);
        ChannelHandlerContext tls = channel.pipeline().context(SslHandler.class);
        if (codec != null) {
            var intake = new RequestIntake(accounts.pool(), accounts.newClaim(channel), codec);
            channel.pipeline()
                    .addBefore(codec.name(), "intake", intake)
                    .addAfter(codec.name(), "intake-progress", intake.new Progress());
        } else if (tls != null) {
            channel.pipeline().addAfter(tls.name(), "intake-after-handshake", new AfterHandshake(accounts));
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (!(message instanceof ByteBuf bytes)) {
            // HTTP/2 has put a codec of its own in front.
            context.fireChannelRead(message);
            return;
        }
        if (refusal != null) {
            bytes.release();
            return;
        }
        waiting.add(bytes);
        waitingBytes += bytes.capacity();
        feed(context);
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        dropWaiting();
        claim.release();
    }

    private void feed(ChannelHandlerContext context) {
        while (!waiting.isEmpty() && (codec.isRemoved() || inBody || (!unanswered && !yielding))) {
            // An answer from another thread can be out before Reactor Netty has ended its request. It would then
            // set the next one aside, and drop it if it says "Connection: close".
            if (!codec.isRemoved() && !inBody && ChannelOperations.get(context.channel()) != null) {
                feedAfterOthers(context.pipeline(), 1);
                break;
            }
            ByteBuf part =
                    take(codec.isRemoved() ? waiting.element().readableBytes() : lengthOfNextPart(waiting.element()));
            // Headers count before their request is handled. Of a body's chunks, only what stays undecoded does.
            if (!inBody) {
                recount();
            }
            context.fireChannelRead(part);
        }
        recount();
        // The request in hand is refused where it is handled.
        boolean holdsMore = !waiting.isEmpty() || (!unanswered && undecoded > 0);
        if (holdsMore && !codec.isRemoved() && (waitingBytes > MAX_PIPELINED || !claim.hasRoom())) {
            refusal = waitingBytes > MAX_PIPELINED
                    ? ErrorCode.LIMIT_REACHED.because("More than 2 MB of requests were waiting on this connection.")
                    : pool.refuse();
            dropWaiting();
            recount();
            if (!unanswered) {
                refuse(refusal);
            }
        }
    }

    /** No further than where a request may end: with the body's length, or else at an empty line. */
    private int lengthOfNextPart(ByteBuf bytes) {
        if (inBody && bodyLeft != CHUNKED) {
            return (int) Math.min(Math.max(1, bodyLeft), bytes.readableBytes());
        }
        int start = bytes.readerIndex();
        int end = start;
        int lineLength;
        do {
            int newline = bytes.indexOf(end, bytes.writerIndex(), (byte) '\n');
            lineLength = newline - end;
            end = newline < 0 ? bytes.writerIndex() : newline + 1;
            undecoded += PER_LINE;
        } while (lineLength > 1);
        undecoded += (long) PER_BYTE * (end - start);
        return end - start;
    }

    private ByteBuf take(int length) {
        ByteBuf first = waiting.element();
        if (length < first.readableBytes()) {
            return first.readRetainedSlice(length);
        }
        waitingBytes -= first.capacity();
        return waiting.remove();
    }

    private void recount() {
        claim.forceTo(waitingBytes + undecoded + headers);
    }

    private void dropWaiting() {
        waiting.forEach(ByteBuf::release);
        waiting.clear();
        waitingBytes = 0;
    }

    /** The requests before have their answers by now, so this one is to the first that did not fit. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void refuse(GattException cause) {
        byte[] problem = Json.write(new Problem(cause).document());
        String head =
                "HTTP/1.1 429 Too Many Requests\r\nContent-Type: application/problem+json\r\nContent-Length: %d\r\nRetry-After: 1\r\nConnection: close\r\n\r\n"
                        .formatted(problem.length);
        codec.writeAndFlush(Unpooled.wrappedBuffer(head.getBytes(UTF_8), problem))
                .addListener(ChannelFutureListener.CLOSE);
    }

    /** A task that is scheduled, unlike one that is executed, lets the other connections be read first. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void feedAfterOthers(ChannelPipeline pipeline, int millis) {
        yielding = true;
        codec.executor()
                .schedule(
                        () -> {
                            yielding = false;
                            ChannelHandlerContext context = pipeline.context(this);
                            if (context != null) {
                                feed(context);
                                context.fireChannelReadComplete();
                            }
                        },
                        millis,
                        TimeUnit.MILLISECONDS);
    }

    /** Stands behind the codec, and sees requests begin, end and be answered. */
    private final class Progress extends ChannelDuplexHandler {

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            if (message instanceof HttpRequest request) {
                unanswered = true;
                inBody = true;
                headers = undecoded;
                bodyLeft = request.decoderResult().isFailure() || HttpUtil.isTransferEncodingChunked(request)
                        ? CHUNKED
                        : HttpUtil.getContentLength(request, CHUNKED);
            }
            if (message instanceof HttpContent part && bodyLeft != CHUNKED) {
                bodyLeft -= part.content().readableBytes();
            }
            undecoded = 0;
            inBody &= !(message instanceof LastHttpContent);
            context.fireChannelRead(message);
        }

        @Override
        @SuppressWarnings("FutureReturnValueIgnored")
        public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
            boolean isAnswer = message instanceof LastHttpContent
                    && !(message instanceof FullHttpResponse whole
                            && whole.status().equals(HttpResponseStatus.CONTINUE));
            if (isAnswer) {
                // Only once it is sent, or a client that does not read would pile up answers.
                ChannelPromise sent = promise.unvoid().addListener(written -> answered(context.pipeline()));
                context.write(message, sent);
            } else {
                context.write(message, promise);
            }
        }

        private void answered(ChannelPipeline pipeline) {
            unanswered = false;
            headers = 0;
            recount();
            if (refusal != null) {
                refuse(refusal);
            } else if (!waiting.isEmpty()) {
                feedAfterOthers(pipeline, 0);
            }
        }
    }

    /** Where TLS chooses between HTTP/1.1 and HTTP/2, there is no codec until the first bytes come. */
    private static final class AfterHandshake extends ChannelInboundHandlerAdapter {

        private final ConnectionAccounts accounts;

        AfterHandshake(ConnectionAccounts accounts) {
            this.accounts = accounts;
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            if (context.pipeline().get(HttpServerCodec.class) != null) {
                install(context.channel(), accounts);
            }
            context.pipeline().remove(this);
            context.fireChannelRead(message);
        }
    }
}
