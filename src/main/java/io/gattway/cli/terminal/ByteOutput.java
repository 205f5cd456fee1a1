package io.gattway.cli.terminal;

import io.gattway.gatt.Bytes;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;

/** A stream of bytes on standard output: as it is for a file or a pipe, and as escaped text for a terminal. */
public final class ByteOutput {

    private final Terminal terminal;
    private final boolean raw;
    private final CharsetDecoder decoder;
    /** The start of a character whose end is in the next piece. */
    private Bytes unfinished = Bytes.EMPTY;

    public ByteOutput(ProcessEnvironment environment, Terminal terminal) {
        this.terminal = terminal;
        this.raw = environment.out().kind() != ProcessEnvironment.Kind.TERMINAL;
        this.decoder = environment
                .charset()
                .newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE);
    }

    public void write(Bytes piece) {
        if (raw) {
            terminal.printRaw(piece);
            return;
        }
        Bytes pending = unfinished.concat(piece);
        ByteBuffer bytes = ByteBuffer.wrap(pending.toArray());
        CharBuffer text = CharBuffer.allocate(pending.length());
        decoder.decode(bytes, text, false);
        unfinished = pending.from(bytes.position());
        terminal.printLines(text.flip().toString());
    }
}
