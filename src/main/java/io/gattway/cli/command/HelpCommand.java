package io.gattway.cli.command;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import picocli.CommandLine.UnmatchedArgumentException;

@Command(name = "help", description = "Show the help for a command.", footer = "  gattway help write")
final class HelpCommand extends Subcommand {

    @Parameters(arity = "0..1", paramLabel = "COMMAND", description = "By default, the list of commands.")
    @Nullable
    String name;

    @Spec
    @Nullable
    CommandSpec spec;

    @Override
    public void run() {
        CommandLine top = requireNonNull(spec).root().commandLine();
        CommandLine subject = name == null ? top : top.getSubcommands().get(name);
        if (subject == null) {
            throw new UnmatchedArgumentException(top, List.of(requireNonNull(name)));
        }
        subject.getUsageMessage().lines().forEach(terminal()::print);
    }
}
