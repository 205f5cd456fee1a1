package io.gattway.cli.command.help;

import static java.time.Duration.ofSeconds;

import io.gattway.cli.client.ApiClient;
import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.Endpoint;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.StandardNames;
import java.time.Duration;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Parameters;

/** Answers the completion scripts. An argument's label says what it takes. */
@Command(name = "complete", hidden = true, description = "Print what the last word of a command line may become.")
public final class CompleteCommand extends Subcommand {

    /** The line that has the shell add the names of files. */
    private static final String FILES = "<files>";

    private static final Duration PATIENCE = ofSeconds(1);
    /** Devices choose their own names, so only what needs no quoting is ever put on a command line. */
    private static final Pattern PLAIN = Pattern.compile("[\\w:.-]+");

    @Parameters(paramLabel = "LINE", description = "The command line, up to the cursor.")
    String line = "";

    @Override
    public void run() {
        Cursor cursor = Cursor.after(topSpec(), ShellWords.of(line));
        ArgSpec argument = cursor.argument();
        if (argument != null && takesFiles(cursor.command(), argument)) {
            terminal().print(FILES);
        }
        String typed = cursor.value();
        (argument == null ? names(cursor.command(), typed) : values(cursor, argument))
                .filter(PLAIN.asMatchPredicate())
                .filter(candidate -> candidate.regionMatches(true, 0, typed, 0, typed.length()))
                .distinct()
                .sorted()
                .forEach(candidate -> terminal().print(cursor.head() + candidate));
    }

    /** The file of an update comes after any number of devices. */
    private static boolean takesFiles(CommandSpec command, ArgSpec argument) {
        return argument.paramLabel().equals("FILE")
                || (argument.isPositional() && command.name().equals("firmware"));
    }

    private static Stream<String> names(CommandSpec command, String typed) {
        return typed.startsWith("-")
                ? command.options().stream().map(OptionSpec::longestName)
                : command.subcommands().values().stream()
                        .map(CommandLine::getCommandSpec)
                        .filter(below -> !below.usageMessage().hidden())
                        .map(CommandSpec::name);
    }

    private Stream<String> values(Cursor cursor, ArgSpec argument) {
        String label = argument.paramLabel();
        return switch (label) {
            case "DEVICE" -> listed(cursor, "/devices", "address", "alias");
            case "ADAPTER" -> listed(cursor, "/adapters", "name");
            case "PERIPHERAL" -> listed(cursor, "/peripherals", "name");
            case "ATTRIBUTE" -> StandardNames.of(StandardNames.Kind.CHARACTERISTIC).stream();
            case "COMMAND" -> names(topSpec(), "");
            // Other labels are in capitals, or list their choices.
            default -> Stream.of(label.split("\\|")).filter(choice -> choice.matches("[a-z-]+"));
        };
    }

    /** A gateway that is slow or away only means fewer candidates. */
    private Stream<String> listed(Cursor cursor, String route, String... fields) {
        try {
            String url = cursor.url();
            ApiClient api = url == null
                    ? api()
                    : new ApiClient(
                            Endpoint.of("--url", url, environment().token().orElse(null)));
            return api.send(ApiRequest.get(route).givingUpAfter(PATIENCE))
                    .valueStream()
                    .flatMap(item -> Stream.of(fields).map(field -> JsonTrees.text(item, field)));
        } catch (Failure failure) {
            return Stream.empty();
        }
    }
}
