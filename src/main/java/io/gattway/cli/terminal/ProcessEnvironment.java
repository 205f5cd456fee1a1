package io.gattway.cli.terminal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * All that a command takes from its process and its machine.
 *
 * @param charset the locale's
 * @param rfkill the directory in which the kernel lists its radio switches
 */
public record ProcessEnvironment(
        Map<String, String> variables, Input in, Output out, Output err, Tty tty, Charset charset, Path rfkill) {

    public enum Kind {
        TERMINAL,
        PIPE,
        FILE
    }

    public record Input(InputStream stream, Kind kind) {}

    public record Output(OutputStream stream, Kind kind) {}

    public static ProcessEnvironment ofThisProcess() {
        // Not System.out, which hides a closed pipe.
        return new ProcessEnvironment(
                System.getenv(),
                new Input(System.in, kindOf(0)),
                new Output(new FileOutputStream(FileDescriptor.out), kindOf(1)),
                new Output(new FileOutputStream(FileDescriptor.err), kindOf(2)),
                new SystemTty(),
                localCharset(),
                Path.of("/sys/class/rfkill"));
    }

    /** An empty variable counts as not set. */
    public Optional<String> variable(String name) {
        return Optional.ofNullable(variables.get(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    public Optional<String> token() {
        return variable("GATTWAY_TOKEN");
    }

    /** The variables hold the token. */
    @Override
    public String toString() {
        return "ProcessEnvironment";
    }

    /** Java cannot ask about one descriptor, but Linux can. */
    private static Kind kindOf(int descriptor) {
        try {
            String target = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString();
            if (target.matches("/dev/(pts/|tty|console).*")) {
                return Kind.TERMINAL;
            }
            return target.matches("(pipe|socket):.*") ? Kind.PIPE : Kind.FILE;
        } catch (IOException e) {
            return hasConsole() ? Kind.TERMINAL : Kind.PIPE;
        }
    }

    // From Java 22 to 24 there is a console even with no terminal, which errs on the side of safe output.
    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasConsole() {
        return System.console() != null;
    }

    private static Charset localCharset() {
        try {
            return Charset.forName(System.getProperty("native.encoding"));
        } catch (IllegalArgumentException e) {
            return US_ASCII;
        }
    }
}
