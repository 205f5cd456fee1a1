package io.gattway.cli;

import static java.util.Objects.requireNonNullElse;

import io.gattway.cli.client.Endpoint;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.terminal.ProcessEnvironment;
import io.gattway.cli.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The top command, with what the others share. {@link Commands} has those below it. */
@Command(
        name = "gattway",
        customSynopsis = {"gattway COMMAND [OPTIONS]", "       gattway [--SETTING=VALUE...]"},
        description = {
            "",
            "Puts Bluetooth Low Energy devices on the web. A command calls a gateway that is running, and settings alone"
                    + " start one. Without the Debian package, 'gattway' stands for 'java -jar gattway.jar'.",
            ""
        },
        versionProvider = GattwayCommand.Version.class,
        commandListHeading = "%nCommands:%n",
        exitCodeListHeading = "%nExit codes:%n",
        footer = """

                Environment:
                  GATTWAY_URL     The gateway (default: http://127.0.0.1:8080)
                  GATTWAY_TOKEN   Its bearer token, if it needs one

                Examples:
                  gattway --spring.profiles.active=demo    Serve simulated devices
                  gattway scan
                  gattway read Hub battery_level:1
                  gattway help write""")
final class GattwayCommand implements Subcommand.Top {

    private final ProcessEnvironment environment;
    private final Terminal terminal;

    @Option(
            names = "--url",
            paramLabel = "URL",
            scope = ScopeType.INHERIT,
            description = "The gateway, in place of GATTWAY_URL.")
    @Nullable
    String url;

    @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print one JSON object a line.")
    boolean json;

    @Option(
            names = {"-h", "--help"},
            scope = ScopeType.INHERIT,
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    GattwayCommand(ProcessEnvironment environment, Terminal terminal) {
        this.environment = environment;
        this.terminal = terminal;
    }

    @Override
    public ProcessEnvironment environment() {
        return environment;
    }

    @Override
    public Terminal terminal() {
        return terminal;
    }

    @Override
    public boolean wantsJson() {
        return json;
    }

    @Override
    public Endpoint gateway() {
        String token = environment.token().orElse(null);
        return url == null
                ? Endpoint.of(environment.variable("GATTWAY_URL").orElse(null), token)
                : Endpoint.of("--url", url, token);
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = GattwayCommand.class.getPackage().getImplementationVersion();
            return new String[] {"Gattway " + requireNonNullElse(version, "(not packaged)")};
        }
    }
}
