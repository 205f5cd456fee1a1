package io.gattway.cli.command.help;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Where the word that is being typed stands in a command.
 *
 * @param argument what it is the value of, or null for a command, an option's name, or a word too many
 * @param head what comes before the value in the word, such as {@code --mode=}
 * @param url the value of --url, if that has been typed
 */
record Cursor(
        CommandSpec command,
        @Nullable ArgSpec argument,
        String head,
        String value,
        @Nullable String url) {

    /** The words start with the program's name. */
    static Cursor after(CommandSpec top, List<String> words) {
        CommandSpec command = top;
        OptionSpec open = null;
        String url = null;
        int position = 0;
        for (String word : words.subList(Math.min(1, words.size() - 1), words.size() - 1)) {
            if (open != null) {
                url = open.longestName().equals("--url") ? word : url;
                open = null;
            } else if (word.startsWith("--url=")) {
                url = word.substring("--url=".length());
            } else if (word.startsWith("-") && word.length() > 1) {
                open = withValue(command, word);
            } else if (command.subcommands().get(word) != null) {
                command = requireNonNull(command.subcommands().get(word)).getCommandSpec();
            } else {
                position++;
            }
        }
        String typed = words.get(words.size() - 1);
        if (open != null || !typed.startsWith("-")) {
            return new Cursor(command, open != null ? open : parameterAt(command, position), "", typed, url);
        }
        int value = typed.indexOf('=') + 1;
        OptionSpec attached = value == 0 ? null : withValue(command, typed.substring(0, value - 1));
        return new Cursor(command, attached, typed.substring(0, value), typed.substring(value), url);
    }

    private static @Nullable OptionSpec withValue(CommandSpec command, String name) {
        OptionSpec option = command.optionsMap().get(name);
        return option != null && option.arity().min() > 0 ? option : null;
    }

    private static @Nullable ArgSpec parameterAt(CommandSpec command, int position) {
        return command.positionalParameters().stream()
                .filter(parameter -> !parameter.hidden() && parameter.index().contains(position))
                .findFirst()
                .orElse(null);
    }
}
