package io.gattway.radio.bluez;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Ends links if this process dies. BlueZ keeps them up for a client that is gone, and a linked device is silent to all
 * other radios. So a shell waits beside the gateway, is told the links, and acts when its input ends.
 */
final class LinkWatchdog {

    private static final Logger log = LoggerFactory.getLogger(LinkWatchdog.class);

    /** systemd sends SIGTERM to what a dead service has left, and then waits for it. */
    private static final String SCRIPT = """
            trap '' HUP INT TERM
            command -v dbus-send > /dev/null || exit 1
            echo ready
            while read -r line; do paths=$line; done
            for path in $paths; do
              dbus-send --bus="$1" --print-reply --reply-timeout=5000 --dest=org.bluez "$path" org.bluez.Device1.Disconnect > /dev/null &
            done
            wait
            """;

    private final String busAddress;
    private final AtomicReference<String> unsent = new AtomicReference<>();

    /** Starting a process and writing to it both block. */
    private final Scheduler.Worker aside = Schedulers.boundedElastic().createWorker();

    private Set<String> watched = Set.of();

    // Only the worker uses these.
    private @Nullable Writer shell;
    private boolean hasFailed;

    LinkWatchdog(String busAddress) {
        this.busAddress = busAddress;
    }

    /** The devices are named by their object paths, and replace those that were named before. */
    void watch(Set<String> links) {
        if (!links.equals(watched)) {
            watched = links;
            String line = String.join(" ", links) + "\n";
            if (unsent.getAndSet(line) == null) {
                aside.schedule(this::tell);
            }
        }
    }

    private void tell() {
        String line = unsent.getAndSet(null);
        try {
            if (shell == null) {
                shell = start();
            }
            shell.append(line).flush();
        } catch (IOException e) {
            shell = null;
            if (!hasFailed) {
                log.warn(
                        "If the gateway is killed, its links will stay up until it starts again. To have them ended, install sh and dbus-send.");
            }
            hasFailed = true;
        }
    }

    private Writer start() throws IOException {
        Process process = new ProcessBuilder("sh", "-c", SCRIPT, "gattway-link-watchdog", busAddress)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        if (process.inputReader(UTF_8).readLine() == null) {
            throw new IOException("It has not started.");
        }
        return process.outputWriter(UTF_8);
    }
}
