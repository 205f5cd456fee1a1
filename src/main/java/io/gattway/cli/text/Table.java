package io.gattway.cli.text;

import io.gattway.cli.terminal.Terminal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Text in aligned columns. A column with a heading and no content is left out. */
public final class Table {

    private static final int GUTTER = 2;
    /** The scripts and emoji that terminals draw two cells wide. */
    private static final Pattern WIDE =
            Pattern.compile("[\\p{IsHan}\\p{IsHangul}\\x{3000}-\\x{30ff}\\x{ff01}-\\x{ff60}\\x{1f300}-\\x{1faff}]");

    private static final Pattern COMBINING = Pattern.compile("[\\p{Mn}\\p{Me}]");

    private final Terminal terminal;
    private final List<String> headings;
    private final List<List<String>> rows = new ArrayList<>();

    public Table(Terminal terminal, String... headings) {
        this.terminal = terminal;
        this.headings = List.of(headings);
    }

    public void add(String... cells) {
        rows.add(Arrays.stream(cells).map(terminal::safe).toList());
    }

    public void print() {
        if (rows.isEmpty()) {
            return;
        }
        int[] widths =
                IntStream.range(0, rows.get(0).size()).map(this::widthOfColumn).toArray();
        if (!headings.isEmpty()) {
            print(headings, widths);
        }
        rows.forEach(row -> print(row, widths));
    }

    private void print(List<String> cells, int[] widths) {
        var line = new StringBuilder();
        for (int column = 0; column < widths.length; column++) {
            if (widths[column] > 0) {
                String cell = cells.get(column);
                line.append(cell).append(" ".repeat(widths[column] - widthOf(cell) + GUTTER));
            }
        }
        terminal.print(line.toString().stripTrailing());
    }

    private int widthOfColumn(int column) {
        int widest =
                rows.stream().mapToInt(row -> widthOf(row.get(column))).max().orElse(0);
        return widest == 0 || headings.isEmpty()
                ? widest
                : Math.max(widest, headings.get(column).length());
    }

    private static int widthOf(String text) {
        return (int) (text.codePoints().count()
                + WIDE.matcher(text).results().count()
                - COMBINING.matcher(text).results().count());
    }
}
