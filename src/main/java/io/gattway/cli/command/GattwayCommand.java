package io.gattway.cli.command;

import static java.util.Objects.requireNonNullElse;

import io.gattway.cli.terminal.ProcessEnvironment;
import io.gattway.cli.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The top command, with what the others share. */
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
        subcommands = {
            ScanCommand.class,
            ShowCommand.class,
            ReadCommand.class,
            WriteCommand.class,
            WatchCommand.class,
            ChannelCommand.class,
            PairCommand.class,
            UnpairCommand.class,
            FirmwareCommand.class,
            AdaptersCommand.class,
            GatewaysCommand.class,
            DoctorCommand.class,
            ProfileCommand.class,
            HelpCommand.class
        },
        commandListHeading = "%nCommands:%n",
        exitCodeListHeading = "%nExit codes:%n",
        footer = """

                Environment:
                  GATTWAY_URL     The gateway (default: http://127.0.0.1:8080)
                  GATTWAY_TOKEN   Its bearer token, if it needs one

                Examples:
                  gattway --spring.profiles.active=demo    Serve simulated devices
                  gattway scan
                  gattway read C0:FF:EE:00:00:05 2a19:1
                  gattway help write""")
public final class GattwayCommand implements Subcommand.Parent {

    private final ProcessEnvironment environment;
    private final Terminal terminal;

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

    public GattwayCommand(ProcessEnvironment environment, Terminal terminal) {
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

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = GattwayCommand.class.getPackage().getImplementationVersion();
            return new String[] {"Gattway " + requireNonNullElse(version, "(not packaged)")};
        }
    }
}
