package io.gattway.cli;

import io.gattway.cli.command.Subcommand;
import io.gattway.cli.command.channel.ChannelCommand;
import io.gattway.cli.command.device.ConnectCommand;
import io.gattway.cli.command.device.DisconnectCommand;
import io.gattway.cli.command.device.PairCommand;
import io.gattway.cli.command.device.ScanCommand;
import io.gattway.cli.command.device.ShowCommand;
import io.gattway.cli.command.device.SnapshotCommand;
import io.gattway.cli.command.device.UnpairCommand;
import io.gattway.cli.command.firmware.FirmwareCommand;
import io.gattway.cli.command.gateway.AdaptersCommand;
import io.gattway.cli.command.gateway.DoctorCommand;
import io.gattway.cli.command.gateway.GatewaysCommand;
import io.gattway.cli.command.gateway.ProfileCommand;
import io.gattway.cli.command.help.CompleteCommand;
import io.gattway.cli.command.help.CompletionCommand;
import io.gattway.cli.command.help.HelpCommand;
import io.gattway.cli.command.peripheral.PeripheralsCommand;
import io.gattway.cli.command.settings.AliasCommand;
import io.gattway.cli.command.settings.ForgetCommand;
import io.gattway.cli.command.settings.KeyCommand;
import io.gattway.cli.command.settings.PublishCommand;
import io.gattway.cli.command.settings.SettingsCommand;
import io.gattway.cli.command.settings.WatchesCommand;
import io.gattway.cli.command.value.ExchangeCommand;
import io.gattway.cli.command.value.ReadCommand;
import io.gattway.cli.command.value.WatchCommand;
import io.gattway.cli.command.value.WriteCommand;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The commands below the top one. Reading a command's annotations is slow, so only those that are needed are built. */
final class Commands {

    /** In the order of the help. Each class is named after its command. */
    private static final List<Class<? extends Subcommand>> ALL = List.of(
            ScanCommand.class,
            ShowCommand.class,
            ReadCommand.class,
            WriteCommand.class,
            ExchangeCommand.class,
            WatchCommand.class,
            ChannelCommand.class,
            ConnectCommand.class,
            DisconnectCommand.class,
            PairCommand.class,
            UnpairCommand.class,
            SnapshotCommand.class,
            FirmwareCommand.class,
            AliasCommand.class,
            WatchesCommand.class,
            KeyCommand.class,
            PublishCommand.class,
            SettingsCommand.class,
            ForgetCommand.class,
            PeripheralsCommand.class,
            AdaptersCommand.class,
            GatewaysCommand.class,
            DoctorCommand.class,
            ProfileCommand.class,
            CompletionCommand.class,
            CompleteCommand.class,
            HelpCommand.class);

    /** They look at the others. */
    private static final Set<Class<?>> ABOUT_ALL = Set.of(HelpCommand.class, CompleteCommand.class);

    private Commands() {}

    /** The one that the arguments name, or else all of them, for the help or for a suggestion. */
    static List<Class<? extends Subcommand>> neededFor(String... args) {
        int first = 0;
        while (first < args.length && args[first].matches("--json|--url(=.*)?")) {
            first += args[first].equals("--url") ? 2 : 1;
        }
        for (Class<? extends Subcommand> command : ALL) {
            if (first < args.length && args[first].equals(nameOf(command)) && !ABOUT_ALL.contains(command)) {
                return List.of(command);
            }
        }
        return ALL;
    }

    private static String nameOf(Class<?> command) {
        return command.getSimpleName().replace("Command", "").toLowerCase(Locale.ROOT);
    }
}
