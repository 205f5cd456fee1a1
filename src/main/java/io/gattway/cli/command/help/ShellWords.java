package io.gattway.cli.command.help;

import java.util.ArrayList;
import java.util.List;

/** Splits a command line as a shell would, but expands nothing. */
final class ShellWords {

    private ShellWords() {}

    /** The last word is the one being typed. It may be empty, or lack its closing quote. */
    static List<String> of(String line) {
        List<String> words = new ArrayList<>();
        var word = new StringBuilder();
        boolean begun = false;
        char quote = 0;
        for (int at = 0; at < line.length(); at++) {
            char next = line.charAt(at);
            if (quote == 0 && Character.isWhitespace(next)) {
                if (begun) {
                    words.add(word.toString());
                    word.setLength(0);
                }
                begun = false;
                continue;
            }
            begun = true;
            if (next == '\\' && quote != '\'' && at + 1 < line.length()) {
                word.append(line.charAt(++at));
            } else if (quote == 0 ? next == '"' || next == '\'' : next == quote) {
                quote = quote == 0 ? next : 0;
            } else {
                word.append(next);
            }
        }
        words.add(word.toString());
        return words;
    }
}
