package io.gattway.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.DeviceSettings;
import io.gattway.device.Storage;
import io.gattway.gatt.DeviceAddress;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills a process that saves as fast as it can, and checks that all it had acknowledged is there. */
class KillTest {

    private static final int DEVICES = 500;

    @TempDir
    Path folder;

    /** The process to kill. It prints each number once it is stored. */
    static final class Saver {
        public static void main(String[] args) {
            try (var storage = new FileStorage(Path.of(args[0]))) {
                storage.loadSettings();
                for (int number = 0; number < 100_000; number++) {
                    var entry = new Storage.Entry(new DeviceSettings("n" + number, null, null, null), null);
                    storage.saveSettings(LongStream.range(0, DEVICES)
                                    .boxed()
                                    .collect(Collectors.toMap(DeviceAddress::new, address -> entry)))
                            .block();
                    System.out.println(number);
                }
            }
        }
    }

    @Test
    void killingLosesNothingAcknowledged() throws IOException {
        var random = new Random(6);
        for (int round = 0; round < 5; round++) {
            Process saver = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-cp",
                            System.getProperty("java.class.path"),
                            Saver.class.getName(),
                            folder.toString())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            BufferedReader acknowledgements = saver.inputReader(UTF_8);
            int seen = acknowledgements
                    .lines()
                    .skip(random.nextInt(30))
                    .mapToInt(Integer::parseInt)
                    .findFirst()
                    .orElseThrow();
            saver.toHandle().destroyForcibly();
            int last =
                    acknowledgements.lines().mapToInt(Integer::parseInt).max().orElse(seen);
            saver.onExit().join();

            try (var storage = new FileStorage(folder)) {
                assertThat(storage.loadSettings().values())
                        .hasSize(DEVICES)
                        .extracting(entry -> entry.settings().alias())
                        .isSubsetOf("n" + last, "n" + (last + 1));
            }
        }
    }
}
