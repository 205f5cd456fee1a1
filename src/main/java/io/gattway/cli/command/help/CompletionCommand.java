package io.gattway.cli.command.help;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gattway.cli.command.Subcommand;
import io.gattway.gatt.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "completion",
        description = "Print the script that completes commands in a shell. The Debian package installs it.",
        footer = {"  source <(gattway completion bash)", "  source <(gattway completion zsh)"})
public final class CompletionCommand extends Subcommand {

    enum Shell {
        BASH,
        ZSH
    }

    @Parameters(paramLabel = "bash|zsh", description = "The shell.")
    Shell shell = Shell.BASH;

    @Override
    public void run() {
        try (InputStream script = requireNonNull(getClass().getResourceAsStream("gattway." + Text.of(shell)))) {
            new String(script.readAllBytes(), UTF_8).lines().forEach(terminal()::print);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
