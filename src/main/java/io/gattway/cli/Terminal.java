package io.gattway.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.gattway.gatt.Bytes;
import java.io.IOException;
import tools.jackson.databind.JsonNode;

/** The only way out for text, so that all of it is escaped. Results go to standard output, and the rest to error. */
final class Terminal {

    /** Standard output is a pipe whose reader has had enough. */
    static final class ReaderLeft extends RuntimeException {}

    private final Host host;
    private int statusWidth;

    Terminal(Host host) {
        this.host = host;
    }

    String safe(String text) {
        return Escapes.safe(text, host.charset());
    }

    void print(String line) {
        write((safe(line) + "\n").getBytes(host.charset()));
    }

    /** In ASCII, which reads the same in every locale. */
    void print(JsonNode json) {
        print(Escapes.safe(json.toString(), US_ASCII));
    }

    void requireRedirected() {
        if (host.out().kind() == Host.Kind.TERMINAL) {
            throw Failure.usage("Raw bytes could steer the terminal. Send them to a file or a pipe.");
        }
    }

    void printRaw(Bytes bytes) {
        requireRedirected();
        write(bytes.toArray());
    }

    void note(String line) {
        ask(line);
        endLine();
    }

    void note(JsonNode json) {
        note(Escapes.safe(json.toString(), US_ASCII));
    }

    /** A note that leaves the cursor on its line. Errors repeat what was typed, which may be the token. */
    void ask(String question) {
        clearStatus();
        writeError(
                safe(host.token().map(token -> question.replace(token, "***")).orElse(question)));
    }

    void endLine() {
        writeError("\n");
    }

    boolean showsStatus() {
        return host.err().kind() == Host.Kind.TERMINAL;
    }

    /** A line that the next one overwrites. It needs no escape code, so it suits any terminal. */
    void status(String line) {
        String text = safe(line);
        writeError("\r" + text + " ".repeat(Math.max(0, statusWidth - text.length())));
        statusWidth = text.length();
    }

    void clearStatus() {
        if (statusWidth > 0) {
            writeError("\r" + " ".repeat(statusWidth) + "\r");
            statusWidth = 0;
        }
    }

    private void write(byte[] bytes) {
        clearStatus();
        try {
            host.out().stream().write(bytes);
        } catch (IOException e) {
            throw host.out().kind() == Host.Kind.PIPE
                    ? new ReaderLeft()
                    : Failure.of(Exit.FAILED, "output-failed", "The output cannot be written: " + e.getMessage() + ".");
        }
    }

    private void writeError(String text) {
        try {
            host.err().stream().write(text.getBytes(host.charset()));
        } catch (IOException e) {
            // There is nowhere left to say so, and the exit code still tells the result.
        }
    }
}
