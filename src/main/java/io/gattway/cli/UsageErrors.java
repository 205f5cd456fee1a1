package io.gattway.cli;

import static java.util.Objects.requireNonNull;

import io.gattway.gatt.Text;
import java.util.Comparator;
import java.util.Locale;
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
            return Text.quote(option) + " is not an option here. " + suggestion(option, options) + seeHelp;
        }
        return command.getParent() == null
                ? Text.quote(word) + " is not a command. "
                        + suggestion(word, command.getSubcommands().keySet()) + seeHelp
                : Text.quote(word) + " is one argument too many. " + seeHelp;
    }

    /** picocli's own suggestions miss swapped letters, as in "raed". */
    private static String suggestion(String word, Set<String> known) {
        String typed = word.toLowerCase(Locale.ROOT);
        return known.stream()
                .min(Comparator.comparingInt(name -> distance(typed, name)))
                .filter(nearest -> distance(typed, nearest) <= Math.min(2, typed.length() - 2))
                .map(nearest -> "Did you mean '" + nearest + "'? ")
                .orElse("");
    }

    /** The edits from one to the other, where a swap of neighbours is one. */
    private static int distance(String from, String to) {
        int[][] edits = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replaced = edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replaced, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[from.length()][to.length()];
    }
}
