package io.gattway.cli.terminal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.stream.Collectors.joining;

import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.gatt.Bytes;
import java.io.IOException;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The only way out for text, so that all of it is escaped. Results go to standard output, and the rest to error. */
public final class Terminal {

    /** Standard output is a pipe whose reader has had enough. */
    public static final class ReaderLeft extends RuntimeException {}

    private static final int USUAL_WIDTH = 80;

    private final ProcessEnvironment environment;
    private int statusWidth;
    private boolean statusEnded;

    public Terminal(ProcessEnvironment environment) {
        this.environment = environment;
    }

    public String safe(String text) {
        return Escapes.safe(text, environment.charset());
    }

    /** The columns that a line of output may take. A file or a pipe has no limit. */
    public int width() {
        if (environment.out().kind() != ProcessEnvironment.Kind.TERMINAL) {
            return Integer.MAX_VALUE;
        }
        return environment
                .variable("COLUMNS")
                .filter(columns -> columns.matches("[1-9]\\d{0,4}"))
                .map(Integer::valueOf)
                .orElseGet(() -> environment.tty().columns().orElse(USUAL_WIDTH));
    }

    public void print(String line) {
        write((safe(line) + "\n").getBytes(environment.charset()));
    }

    /** Keeps the text's line breaks, and adds none. */
    void printLines(String text) {
        write(Stream.of(text.split("\r?\n", -1))
                .map(this::safe)
                .collect(joining("\n"))
                .getBytes(environment.charset()));
    }

    /** In ASCII, which reads the same in every locale. */
    public void print(JsonNode json) {
        print(Escapes.safe(json.toString(), US_ASCII));
    }

    public void requireRedirected() {
        if (environment.out().kind() == ProcessEnvironment.Kind.TERMINAL) {
            throw Failure.usage("Raw bytes could steer the terminal. Send them to a file or a pipe.");
        }
    }

    public void printRaw(Bytes bytes) {
        requireRedirected();
        write(bytes.toArray());
    }

    public void note(String line) {
        ask(line);
        endLine();
    }

    public void note(JsonNode json) {
        note(Escapes.safe(json.toString(), US_ASCII));
    }

    /** A note that leaves the cursor on its line. Errors repeat what was typed, which may be the token. */
    public void ask(String question) {
        clearStatus();
        writeError(safe(
                environment.token().map(token -> question.replace(token, "***")).orElse(question)));
    }

    public void endLine() {
        writeError("\n");
    }

    public boolean showsStatus() {
        return environment.err().kind() == ProcessEnvironment.Kind.TERMINAL;
    }

    /** A line that the next one overwrites. It needs no escape code, so it suits any terminal. */
    public synchronized void status(String line) {
        if (statusEnded) {
            return;
        }
        String text = safe(line);
        writeError("\r" + text + " ".repeat(Math.max(0, statusWidth - text.length())));
        statusWidth = text.length();
    }

    /** For another thread, whose words the command's next status must not overwrite. */
    synchronized void endStatus() {
        clearStatus();
        statusEnded = true;
    }

    public synchronized void clearStatus() {
        if (statusWidth > 0) {
            writeError("\r" + " ".repeat(statusWidth) + "\r");
            statusWidth = 0;
        }
    }

    private void write(byte[] bytes) {
        clearStatus();
        try {
            environment.out().stream().write(bytes);
        } catch (IOException e) {
            throw environment.out().kind() == ProcessEnvironment.Kind.PIPE
                    ? new ReaderLeft()
                    : Failure.of(
                            ExitCode.FAILED, "output-failed", "The output cannot be written: " + e.getMessage() + ".");
        }
    }

    private void writeError(String text) {
        try {
            environment.err().stream().write(text.getBytes(environment.charset()));
        } catch (IOException e) {
            // There is nowhere left to say so, and the exit code still tells the result.
        }
    }
}
