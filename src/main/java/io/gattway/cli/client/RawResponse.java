package io.gattway.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An HTTP/1.1 response, as read from the socket of an {@link Upload}. */
record RawResponse(int status, String body) {

    private static final Pattern STATUS_LINE = Pattern.compile("HTTP/1\\.[01] ([1-5]\\d\\d)(?: .*)?");
    /** Of a line, and of the body. A gateway's answers are far shorter. */
    private static final int MAX_BYTES = 1 << 20;

    private static final int MAX_HEADERS = 200;

    boolean isInterim() {
        return status < 200;
    }

    static RawResponse read(InputStream in) throws IOException {
        Matcher statusLine = STATUS_LINE.matcher(line(in));
        if (!statusLine.matches()) {
            throw malformed();
        }
        int status = Integer.parseInt(statusLine.group(1));
        Map<String, String> headers = headers(in);
        return new RawResponse(status, status < 200 || status == 204 ? "" : new String(body(in, headers), UTF_8));
    }

    private static Map<String, String> headers(InputStream in) throws IOException {
        Map<String, String> headers = new HashMap<>();
        for (String line = line(in); !line.isEmpty(); line = line(in)) {
            String[] parts = line.toLowerCase(Locale.ROOT).split(":", 2);
            if (parts.length < 2 || headers.size() == MAX_HEADERS) {
                throw malformed();
            }
            headers.put(parts[0], parts[1].strip());
        }
        return headers;
    }

    private static byte[] body(InputStream in, Map<String, String> headers) throws IOException {
        if (!headers.getOrDefault("transfer-encoding", "").endsWith("chunked")) {
            String length = headers.get("content-length");
            return length == null ? in.readNBytes(MAX_BYTES) : take(in, length, 10, MAX_BYTES);
        }
        var body = new ByteArrayOutputStream();
        while (true) {
            byte[] chunk = take(in, line(in).split(";", 2)[0], 16, MAX_BYTES - body.size());
            if (chunk.length == 0) {
                return body.toByteArray();
            }
            body.writeBytes(chunk);
            line(in);
        }
    }

    private static byte[] take(InputStream in, String digits, int radix, int most) throws IOException {
        int length;
        try {
            length = Integer.parseInt(digits, radix);
        } catch (NumberFormatException e) {
            throw malformed();
        }
        if (length < 0 || length > most) {
            throw malformed();
        }
        byte[] bytes = in.readNBytes(length);
        if (bytes.length < length) {
            throw endedEarly();
        }
        return bytes;
    }

    private static String line(InputStream in) throws IOException {
        var line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw endedEarly();
            }
            if (line.length() == MAX_BYTES) {
                throw malformed();
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }

    private static IOException endedEarly() {
        return new EOFException("it was closed before a whole answer");
    }

    private static IOException malformed() {
        return new ProtocolException("the answer is malformed or too long");
    }
}
