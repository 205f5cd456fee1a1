package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import tools.jackson.databind.JsonNode;

/** A script in tools/bluez-vm that answers each line with one line. */
final class Script implements AutoCloseable {

    private final Process process;

    Script(String name) {
        try {
            process = new ProcessBuilder("tools/bluez-vm/" + name)
                    .redirectError(Redirect.appendTo(Vm.LOG))
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    synchronized String ask(String command) {
        try {
            process.outputWriter(UTF_8).append(command).append("\n").flush();
            String answer = process.inputReader(UTF_8).readLine();
            assertThat(answer).as("the answer to " + command).isNotNull();
            return answer;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void expect(String command) {
        assertThat(ask(command)).as(command).isEqualTo("ok");
    }

    JsonNode json(String command) {
        String answer = ask(command);
        assertThat(answer).as(command).matches("[\\[{].*");
        return Description.JSON.readTree(answer);
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
