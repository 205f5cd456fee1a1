package io.gattway.contract;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.Awaitility;

/** Runs the servers and tools that tests use beside the gateway. */
final class Programs {

    private static final File LOG = new File("target/programs.log");

    private Programs() {}

    static Process spawn(List<String> command) {
        List<String> found = new ArrayList<>(command);
        // Debian keeps servers out of an ordinary user's path.
        Path server = Path.of("/usr/sbin").resolve(command.get(0));
        if (Files.exists(server)) {
            found.set(0, server.toString());
        }
        try {
            return new ProcessBuilder(found)
                    .redirectError(Redirect.appendTo(LOG))
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException("This test needs " + command.get(0), e);
        }
    }

    static void run(List<String> command) {
        assertThat(spawn(command).onExit().join().exitValue())
                .as("the exit code of %s: see %s", command.get(0), LOG)
                .isZero();
    }

    /** STOP pauses it, and CONT lets it go on. */
    static void signal(Process process, String name) {
        run(List.of("sh", "-c", "kill -%s %d".formatted(name, process.pid())));
    }

    static int sparePort() {
        try (var probe = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void awaitListening(int port) {
        Awaitility.await()
                .pollInterval(ofMillis(20))
                .atMost(Client.PATIENCE)
                .ignoreExceptions()
                .until(() -> {
                    new Socket(InetAddress.getLoopbackAddress(), port).close();
                    return true;
                });
    }

    /** A self-signed one. Its key is in a file whose name has .key added. */
    static Path certificate(Path folder, String name, String address) {
        Path file = folder.resolve(name + ".pem");
        run(List.of(
                "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=%s -addext subjectAltName=IP:%s -out %s -keyout %3$s.key"
                        .formatted(name, address, file)
                        .split(" ", -1)));
        return file;
    }
}
