package io.gattway.cli;

import io.gattway.cli.client.ApiClient;
import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.terminal.ProcessEnvironment;
import io.gattway.cli.terminal.Terminal;
import io.gattway.cli.text.FailureText;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Passkey;
import io.gattway.gatt.Text;
import io.gattway.gatt.WriteMode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** The way in: tells commands from the server's settings, runs one, and turns its end into an exit code. */
public final class Cli {

    /** What Spring takes: a name with a value, a dotted name alone, or one of its two switches. */
    private static final Pattern SETTING =
            Pattern.compile("--(?!json=|help=|version=)(?:[^=]+=.*|[^=]+\\.[^=]+|debug|trace)|", Pattern.DOTALL);

    /** What the JVM puts in an argument for bytes that the locale cannot read. */
    private static final char UNREADABLE = '\ufffd';

    private Cli() {}

    /** Whether any argument is not a setting. A typo is ours too, so that it starts no server. */
    public static boolean takes(String... args) {
        return !Arrays.stream(args).allMatch(SETTING.asMatchPredicate())
                || (args.length == 1 && args[0].startsWith("--url="));
    }

    public static int run(String... args) {
        // dbus-java would start Logback, which prints on standard output.
        System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
        System.setProperty("slf4j.internal.verbosity", "ERROR");
        // picocli would search every jar for Groovy, and load types that no option has.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time|nio)\\..*");
        int exit = run(ProcessEnvironment.ofThisProcess(), args);
        ApiClient.stopAll();
        return exit;
    }

    static int run(ProcessEnvironment environment, String... args) {
        var terminal = new Terminal(environment);
        var root = new GattwayCommand(environment, terminal);
        Failure failure;
        try {
            execute(root, args);
            return ExitCode.OK.code();
        } catch (Terminal.ReaderLeft e) {
            return ExitCode.OK.code();
        } catch (Failure e) {
            failure = e;
        } catch (GattException e) {
            failure = Failure.usage(e.detail());
        } catch (ParameterException e) {
            failure = Failure.usage(UsageErrors.explain(e));
        } catch (RuntimeException e) {
            failure = Failure.of(ExitCode.FAILED, "internal-error", "The command line has a bug: " + e);
        }
        // The parser may have stopped before it came to the option.
        FailureText.tell(terminal, failure, List.of(args).contains("--json"));
        return failure.exit().code();
    }

    private static void execute(GattwayCommand root, String... args) {
        if (Arrays.stream(args).anyMatch(arg -> arg.indexOf(UNREADABLE) >= 0)) {
            throw Failure.usage("An argument has bytes that this locale cannot read."
                    + " Set LC_ALL=C.UTF-8, or give a value as hex or in a file.");
        }
        var help = new StringWriter();
        CommandLine.ParseResult parsed =
                parser(root, args).setOut(new PrintWriter(help)).parseArgs(args);
        if (CommandLine.printHelpIfRequested(parsed)) {
            help.toString().lines().forEach(root.terminal()::print);
        } else if (parsed.hasSubcommand()) {
            List<CommandLine> path = parsed.asCommandLineList();
            path.get(path.size() - 1).<Runnable>getCommand().run();
        } else {
            throw Failure.usage("A command is missing. 'gattway --help' lists them.");
        }
    }

    private static CommandLine parser(GattwayCommand root, String... args) {
        var parser = new CommandLine(root);
        for (Class<?> command : Commands.neededFor(args)) {
            parser.addSubcommand(command);
        }
        // These reach only the commands that are there already.
        parser.setExpandAtFiles(false)
                .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                .registerConverter(Duration.class, new Converter<>(Text::parseDuration))
                .registerConverter(Passkey.class, new Converter<>(Passkey::parse))
                .registerConverter(WriteMode.class, new Converter<>(text -> Text.parseConstant(WriteMode.class, text)))
                .setCaseInsensitiveEnumValuesAllowed(true);
        parser.getCommandSpec().usageMessage().exitCodeList(ExitCode.meanings());
        return parser;
    }

    /** As a lambda it would keep picocli, whose class files are old, out of a class-data archive. */
    private record Converter<T>(Function<String, T> parser) implements ITypeConverter<T> {
        @Override
        public T convert(String text) {
            try {
                return parser.apply(text);
            } catch (GattException e) {
                throw new TypeConversionException(e.detail());
            }
        }
    }
}
