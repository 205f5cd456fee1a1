package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import tools.jackson.databind.JsonNode;

/** Debian's python3-bleak on hci0, through tools/bluez-vm/central.py. */
final class Bleak implements Phone, AutoCloseable {

    private final Process process;

    Bleak() throws IOException {
        process = new ProcessBuilder("tools/bluez-vm/central.py")
                .redirectError(Redirect.appendTo(Vm.LOG))
                .start();
    }

    String ask(String command) {
        try {
            process.outputWriter(UTF_8).append(command).append("\n").flush();
            String answer = process.inputReader(UTF_8).readLine();
            assertThat(answer).as("bleak's answer to " + command).isNotNull();
            return answer;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void expect(String command) {
        assertThat(ask(command)).as(command).isEqualTo("ok");
    }

    @Override
    public JsonNode find(String name) {
        String answer = ask("find " + name);
        assertThat(answer).startsWith("{");
        return Description.JSON.readTree(answer);
    }

    @Override
    public void connect() {
        expect("connect");
    }

    @Override
    public void disconnect() {
        expect("disconnect");
    }

    @Override
    public String read(String path) {
        return ask("read " + path);
    }

    @Override
    public String write(String path, String hex) {
        return ask("write " + path + " " + hex);
    }

    @Override
    public void subscribe(String path) {
        expect("subscribe " + path);
    }

    @Override
    public String nextNotification() {
        return ask("next");
    }

    @Override
    public void pair() {
        expect("pair");
    }

    @Override
    public void close() {
        try {
            expect("forget");
        } finally {
            process.destroy();
        }
    }
}
