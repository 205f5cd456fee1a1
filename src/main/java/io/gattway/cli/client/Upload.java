package io.gattway.cli.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;

/**
 * One HTTP/1.1 request with a file, on a socket of its own. Java 17's HttpClient loses a refusal that comes before the
 * end of the body: it reports the broken pipe, and with {@code Expect: 100-continue} it drops the refusal's text.
 */
final class Upload {

    /** Not every proxy answers an expectation. */
    private static final int CONTINUE_WAIT_MILLIS = 1000;

    private final HttpRequest request;
    private final UploadFile file;
    private final Socket socket;

    private Upload(HttpRequest request, UploadFile file) {
        this.request = request;
        this.file = file;
        this.socket =
                new Socket(ProxySelector.getDefault().select(request.uri()).get(0));
    }

    /** It fails with the exceptions of an HttpClient. Completing the result, as a timeout does, breaks it off. */
    static CompletableFuture<RawResponse> start(HttpRequest request, UploadFile file, Duration connectTimeout) {
        var upload = new Upload(request, file);
        var result = new CompletableFuture<RawResponse>();
        var unused = result.whenComplete((response, failure) -> upload.close());
        Futures.inBackground(() -> {
            try {
                result.complete(upload.exchange(upload.connect(connectTimeout)));
            } catch (IOException | RuntimeException e) {
                result.completeExceptionally(e);
            }
        });
        return result;
    }

    private Socket connect(Duration timeout) throws IOException {
        URI uri = request.uri();
        boolean secure = uri.getScheme().equalsIgnoreCase("https");
        int port = uri.getPort() >= 0 ? uri.getPort() : secure ? 443 : 80;
        try {
            socket.connect(new InetSocketAddress(uri.getHost(), port), (int) timeout.toMillis());
        } catch (SocketTimeoutException e) {
            throw new HttpConnectTimeoutException(e.getMessage());
        } catch (IOException e) {
            throw new ConnectException(e instanceof UnknownHostException ? "the host name is unknown" : e.getMessage());
        }
        if (!secure) {
            return socket;
        }
        var factory = (SSLSocketFactory) SSLSocketFactory.getDefault();
        var tls = (SSLSocket) factory.createSocket(socket, uri.getHost(), port, true);
        SSLParameters parameters = tls.getSSLParameters();
        // A bare SSLSocket takes a certificate for any host.
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        tls.setSSLParameters(parameters);
        tls.startHandshake();
        return tls;
    }

    private RawResponse exchange(Socket connection) throws IOException {
        InputStream in = new BufferedInputStream(connection.getInputStream());
        connection.getOutputStream().write(head().getBytes(ISO_8859_1));
        if (answersSoon(connection, in)) {
            RawResponse early = RawResponse.read(in);
            if (!early.isInterim()) {
                return early;
            }
        }
        try {
            file.copyTo(connection.getOutputStream());
        } catch (IOException brokenPipe) {
            // The answer may say why the other end has stopped reading. If there is none, reading fails too.
        }
        RawResponse response = RawResponse.read(in);
        while (response.isInterim()) {
            response = RawResponse.read(in);
        }
        return response;
    }

    private String head() {
        URI uri = URI.create(request.uri().toASCIIString());
        String target = uri.getRawPath() + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
        var head = new StringBuilder(request.method() + " " + target + " HTTP/1.1\r\n");
        head.append("Host: " + uri.getRawAuthority() + "\r\n");
        request.headers().map().forEach((name, values) -> head.append(name + ": " + values.get(0) + "\r\n"));
        return head + "Content-Length: " + file.length() + "\r\nExpect: 100-continue\r\nConnection: close\r\n\r\n";
    }

    private static boolean answersSoon(Socket connection, InputStream in) throws IOException {
        connection.setSoTimeout(CONTINUE_WAIT_MILLIS);
        try {
            in.mark(1);
            in.read();
            in.reset();
            return true;
        } catch (SocketTimeoutException e) {
            return false;
        } finally {
            connection.setSoTimeout(0);
        }
    }

    private void close() {
        try {
            socket.close();
        } catch (IOException e) {
            // The result is settled.
        }
    }
}
