package io.gattway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.cli.client.Futures;
import io.gattway.cli.terminal.ProcessEnvironment;
import io.gattway.cli.terminal.Tty;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs commands in this JVM, with their own environment and streams. */
final class Shell {

    static final Duration PATIENCE = ofSeconds(30);

    /** A command that may still be running. */
    record Run(CompletableFuture<Integer> exit, ByteArrayOutputStream stdout, ByteArrayOutputStream stderr) {

        Run expect(int code) {
            assertThat(exit).as("the end of the command").succeedsWithin(PATIENCE);
            assertThat(exit.join()).as(out() + err()).isEqualTo(code);
            return this;
        }

        Run awaitOut(String text) {
            return await(this::out, text);
        }

        Run awaitErr(String text) {
            return await(this::err, text);
        }

        String out() {
            return stdout.toString(UTF_8);
        }

        String err() {
            return stderr.toString(UTF_8);
        }

        List<JsonNode> objects() {
            return out().lines().map(JsonMapper.shared()::readTree).toList();
        }

        List<String> column(String field) {
            return objects().stream()
                    .map(object -> object.path(field).asString(""))
                    .toList();
        }

        private Run await(Supplier<String> stream, String text) {
            Awaitility.await()
                    .pollInterval(ofMillis(10))
                    .atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(stream.get()).contains(text));
            return this;
        }
    }

    private record Screen(int width, String hiddenInput) implements Tty {

        @Override
        public OptionalInt columns() {
            return OptionalInt.of(width);
        }

        @Override
        public Optional<String> readHidden(String prompt) {
            return Optional.ofNullable(hiddenInput);
        }
    }

    private final Map<String, String> environment = new HashMap<>();
    private InputStream in = InputStream.nullInputStream();
    private ProcessEnvironment.Output otherOut;
    private ProcessEnvironment.Kind kind = ProcessEnvironment.Kind.PIPE;
    private int columns = 80;
    private String hiddenInput;
    private Charset charset = UTF_8;
    private Path rfkill = Path.of("target/no-rfkill");

    Shell(String url) {
        set("GATTWAY_URL", url).set("DBUS_SYSTEM_BUS_ADDRESS", "unix:path=target/no-bus");
    }

    Shell set(String variable, String value) {
        environment.put(variable, value);
        return this;
    }

    Shell reading(InputStream input) {
        in = input;
        return this;
    }

    Shell typing(String text) {
        return reading(new ByteArrayInputStream(text.getBytes(UTF_8)));
    }

    Shell onTerminal() {
        kind = ProcessEnvironment.Kind.TERMINAL;
        return this;
    }

    Shell onTerminal(int width) {
        columns = width;
        return onTerminal();
    }

    Shell typingHidden(String text) {
        hiddenInput = text;
        return this;
    }

    Shell in(Charset locale) {
        charset = locale;
        return this;
    }

    Shell withRfkill(Path directory) {
        rfkill = directory;
        return this;
    }

    Shell writingTo(OutputStream pipe) {
        otherOut = new ProcessEnvironment.Output(pipe, ProcessEnvironment.Kind.PIPE);
        return this;
    }

    Shell withBrokenOutput(ProcessEnvironment.Kind of) throws IOException {
        OutputStream closed = OutputStream.nullOutputStream();
        closed.close();
        otherOut = new ProcessEnvironment.Output(closed, of);
        return this;
    }

    /** The words are set apart by spaces, and those after them are taken as they are. */
    Run run(String words, String... more) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        var host = new ProcessEnvironment(
                Map.copyOf(environment),
                new ProcessEnvironment.Input(in, kind),
                requireNonNullElse(otherOut, new ProcessEnvironment.Output(out, kind)),
                new ProcessEnvironment.Output(err, kind),
                new Screen(columns, hiddenInput),
                charset,
                rfkill);
        String[] args =
                Stream.concat(Stream.of(words.split(" ")), Stream.of(more)).toArray(String[]::new);
        return new Run(CompletableFuture.supplyAsync(() -> Cli.run(host, args), Futures::inBackground), out, err);
    }

    /** What a command that must succeed prints. */
    String out(String words, String... more) {
        return run(words, more).expect(0).out();
    }
}
