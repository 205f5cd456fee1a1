package io.gattway.cli.model;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Finds the word that was meant. */
public final class Typos {

    private static final int MOST_EDITS = 2;

    private Typos() {}

    /** A question with a space after it, or nothing. picocli's own suggestions miss swapped letters, as in "raed". */
    public static String suggestion(String word, Collection<String> known) {
        String typed = word.toLowerCase(Locale.ROOT);
        return known.stream()
                .filter(name -> Math.abs(name.length() - typed.length()) <= MOST_EDITS)
                .min(Comparator.comparingInt(name -> distance(typed, name)))
                .filter(nearest -> distance(typed, nearest) <= Math.min(MOST_EDITS, typed.length() - 2))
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
