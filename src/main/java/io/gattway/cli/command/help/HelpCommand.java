package io.gattway.cli.command.help;

import io.gattway.cli.command.Subcommand;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.UnmatchedArgumentException;

@Command(name = "help", description = "Show the help for a command.", footer = "  gattway help write")
public final class HelpCommand extends Subcommand {

    @Parameters(
            arity = "0..2",
            paramLabel = "COMMAND",
            hideParamSyntax = true,
            description = "By default, the list of commands.")
    List<String> names = new ArrayList<>();

    @Override
    public void run() {
        CommandLine subject = topSpec().commandLine();
        for (String name : names) {
            CommandLine below = subject.getSubcommands().get(name);
            if (below == null) {
                throw new UnmatchedArgumentException(subject, List.of(name));
            }
            subject = below;
        }
        subject.getUsageMessage().lines().forEach(terminal()::print);
    }
}
