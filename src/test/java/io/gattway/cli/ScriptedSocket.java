package io.gattway.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;

/** The server's end of a WebSocket. It reads and writes only when told to, so a test decides the order of things. */
final class ScriptedSocket implements AutoCloseable {

    static final int CONTINUATION = 0x0;
    static final int TEXT = 0x1;
    static final int BINARY = 0x2;
    static final int CLOSE = 0x8;
    static final int PING = 0x9;
    static final int PONG = 0xa;
    static final int FINAL = 0x80;

    private static final String HANDSHAKE_GUID = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
    private static final int TWO_BYTE_LENGTH = 126;

    record Frame(int opcode, ByteBuffer payload) {}

    private final Socket socket;
    private final DataInputStream in;
    private final String request;

    ScriptedSocket(ServerSocket server) throws IOException {
        server.setSoTimeout((int) Shell.PATIENCE.toMillis());
        socket = server.accept();
        socket.setSoTimeout((int) Shell.PATIENCE.toMillis());
        in = new DataInputStream(socket.getInputStream());
        var head = new StringBuilder();
        while (head.indexOf("\r\n\r\n") < 0) {
            head.append((char) in.readUnsignedByte());
        }
        request = head.toString();
        String key = request.replaceFirst("(?si).*Sec-WebSocket-Key: (\\S+).*", "$1");
        String answer = "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                + "Sec-WebSocket-Accept: " + sha1(key + HANDSHAKE_GUID) + "\r\n\r\n";
        socket.getOutputStream().write(answer.getBytes(US_ASCII));
    }

    String request() {
        return request;
    }

    /** The next message: a text as it is, a packet in hex, or "close". */
    String take() throws IOException {
        Frame frame = takeFrame();
        return switch (frame.opcode()) {
            case TEXT -> UTF_8.decode(frame.payload()).toString();
            case CLOSE -> "close";
            case PING, PONG -> take();
            default -> HexFormat.of().formatHex(frame.payload().array());
        };
    }

    Frame takeFrame() throws IOException {
        int opcode = in.readUnsignedByte() & 0xf;
        int length = in.readUnsignedByte() & 0x7f;
        byte[] payload = new byte[length == TWO_BYTE_LENGTH ? in.readUnsignedShort() : length];
        byte[] mask = in.readNBytes(4);
        in.readFully(payload);
        for (int i = 0; i < payload.length; i++) {
            payload[i] ^= mask[i % mask.length];
        }
        return new Frame(opcode, ByteBuffer.wrap(payload));
    }

    void say(String json) throws IOException {
        send(FINAL | TEXT, json.replace('\'', '"').getBytes(UTF_8));
    }

    void packet(String hex) throws IOException {
        send(FINAL | BINARY, HexFormat.of().parseHex(hex));
    }

    void closeWith(int status) throws IOException {
        send(FINAL | CLOSE, ByteBuffer.allocate(2).putShort((short) status).array());
    }

    void send(int firstByte, byte[] payload) throws IOException {
        var frame = new ByteArrayOutputStream();
        var out = new DataOutputStream(frame);
        out.write(firstByte);
        out.write(Math.min(payload.length, TWO_BYTE_LENGTH));
        if (payload.length >= TWO_BYTE_LENGTH) {
            out.writeShort(payload.length);
        }
        out.write(payload);
        frame.writeTo(socket.getOutputStream());
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private static String sha1(String text) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-1").digest(text.getBytes(US_ASCII)));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }
}
