package io.gattway.cli.command.channel;

import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/** Cuts standard input into packets: by size as it comes, or one to a line of hex. */
final class PacketSource {

    /** Room for the longest spelling of a byte, "0x00 ", and to spare. */
    private static final int CHARACTERS_PER_BYTE = 6;

    private final InputStream in;
    private final boolean hex;
    private final int mtu;
    private long lineNumber;
    private boolean ended;

    PacketSource(InputStream in, boolean hex, int mtu) {
        this.in = new BufferedInputStream(in);
        this.hex = hex;
        this.mtu = mtu;
    }

    /** Waits for the next packet. A blank line gives one with no bytes, and the end of the input gives none. */
    Optional<Bytes> next() {
        // It stays so after a failure, as what follows a bad line is not for sending.
        ended = true;
        try {
            Optional<Bytes> packet = hex ? nextLine().map(this::parse) : nextPiece();
            ended = packet.isEmpty();
            return packet;
        } catch (IOException e) {
            throw Failure.of(ExitCode.FAILED, "input-failed", "The input cannot be read: " + e.getMessage() + ".");
        }
    }

    /** Whether input is waiting. It must not be asked during {@link #next}. */
    boolean hasMore() {
        try {
            return !ended && in.available() > 0;
        } catch (IOException e) {
            // The next read says what is wrong.
            return false;
        }
    }

    private Optional<Bytes> nextPiece() throws IOException {
        byte[] piece = new byte[mtu];
        int length = in.read(piece);
        return length < 0 ? Optional.empty() : Optional.of(Bytes.ofRange(piece, 0, length));
    }

    private Optional<String> nextLine() throws IOException {
        lineNumber++;
        var line = new StringBuilder();
        int next = in.read();
        for (; next >= 0 && next != '\n'; next = in.read()) {
            if (line.length() > CHARACTERS_PER_BYTE * mtu) {
                throw tooLong();
            }
            line.append((char) next);
        }
        return next < 0 && line.isEmpty() ? Optional.empty() : Optional.of(line.toString());
    }

    private Bytes parse(String line) {
        Bytes packet;
        try {
            packet = Bytes.parseHex(line.strip());
        } catch (GattException e) {
            throw badLine(e.detail());
        }
        if (packet.length() > mtu) {
            throw tooLong();
        }
        return packet;
    }

    private Failure tooLong() {
        return badLine("The device takes packets of at most " + mtu + " bytes.");
    }

    private Failure badLine(String cause) {
        return Failure.usage("Nothing was sent from line %d on. %s".formatted(lineNumber, cause));
    }
}
