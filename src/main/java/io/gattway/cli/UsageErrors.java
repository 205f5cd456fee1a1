package io.gattway.cli;

import static java.util.Objects.requireNonNull;

import io.gattway.cli.model.Typos;
import io.gattway.gatt.Text;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says what is wrong with the words of a command. */
final class UsageErrors {

    private UsageErrors() {}

    static String explain(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        String seeHelp = "See '" + command.getCommandSpec().qualifiedName() + " --help'.";
        if (!(mistake instanceof UnmatchedArgumentException unmatched)) {
            return requireNonNull(mistake.getMessage()).replaceFirst("\\.?$", ". ") + seeHelp;
        }
        String word = unmatched.getUnmatched().get(0);
        if (unmatched.isUnknownOption()) {
            String option = word.split("=", 2)[0];
            Set<String> options = command.getCommandSpec().optionsMap().keySet();
            return Text.quote(option) + " is not an option here. " + Typos.suggestion(option, options) + seeHelp;
        }
        return !command.getSubcommands().isEmpty()
                ? Text.quote(word) + " is not a command. "
                        + Typos.suggestion(word, command.getSubcommands().keySet()) + seeHelp
                : Text.quote(word) + " is one argument too many. " + seeHelp;
    }
}
