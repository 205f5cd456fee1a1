package io.gattway.cli.text;

import static io.gattway.cli.text.Column.whole;
import static io.gattway.cli.text.Column.wrapped;

import io.gattway.cli.terminal.Terminal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Text in aligned columns. A column with no content is left out. On a terminal that is too narrow, the widest columns
 * give way first, and those that still have no room go on lines of their own below each row.
 */
public final class Table {

    private static final int GUTTER = 2;
    private static final int NARROWEST = 12;
    /** Only a longer word is broken, so never an address. */
    private static final int LONGEST_WORD = 24;

    private static final int SMALL_INDENT = 4;
    /** A line below a row starts at the second column if that leaves it so much room. */
    private static final int ROOMY = 36;

    /** One that is unbroken is left for the terminal to wrap, so that it can be copied. */
    private record Row(List<String> cells, boolean unbroken) {}

    private final Terminal terminal;
    private final List<Column> columns;
    private final List<Row> rows = new ArrayList<>();
    private final String ellipsis;

    public Table(Terminal terminal, Column... columns) {
        this.terminal = terminal;
        this.columns = List.of(columns);
        this.ellipsis = terminal.safe("…").equals("…") ? "…" : "...";
    }

    /** Prints labels with their values, but for those that are empty. */
    static void printFacts(Terminal terminal, Map<String, String> facts) {
        var table = new Table(terminal, whole(""), wrapped(""));
        facts.forEach((label, value) -> {
            if (!value.isEmpty()) {
                table.add(label, value);
            }
        });
        table.print();
    }

    public void add(String... cells) {
        rows.add(new Row(safe(cells), false));
    }

    public void addUnbroken(String... cells) {
        rows.add(new Row(safe(cells), true));
    }

    private List<String> safe(String... cells) {
        return Arrays.stream(cells).map(terminal::safe).toList();
    }

    public void print() {
        if (rows.isEmpty()) {
            return;
        }
        int room = terminal.width();
        int[] widths = widthsWithin(room);
        var headings = new Row(columns.stream().map(Column::heading).toList(), true);
        int indent = room - widths[0] - GUTTER < ROOMY ? SMALL_INDENT : widths[0] + GUTTER;
        printInColumns(headings, widths);
        for (Row row : rows) {
            printInColumns(row, widths);
            for (int column = widths.length; column < columns.size(); column++) {
                printBelow(row, column, indent, room);
            }
        }
    }

    /** Of the columns that have room, from the first on. */
    private int[] widthsWithin(int room) {
        int[] natural =
                IntStream.range(0, columns.size()).map(this::naturalWidth).toArray();
        int[] narrowest = IntStream.range(0, columns.size())
                .map(column -> Math.min(natural[column], narrowestOf(column)))
                .toArray();
        int count = columns.size();
        while (count > 1 && total(Arrays.copyOf(narrowest, count)) > room) {
            count--;
        }
        int[] widths = Arrays.copyOf(natural, count);
        for (int excess = total(widths) - room; excess > 0; excess--) {
            IntStream.range(0, count)
                    .filter(column -> widths[column] > narrowest[column])
                    .boxed()
                    .max(Comparator.comparingInt(column -> widths[column]))
                    .ifPresent(widest -> widths[widest]--);
        }
        return widths;
    }

    private int naturalWidth(int column) {
        int widest = rows.stream()
                .mapToInt(row -> Cells.widthOf(row.cells().get(column)))
                .max()
                .orElse(0);
        return widest == 0 ? 0 : Math.max(widest, columns.get(column).heading().length());
    }

    private int narrowestOf(int column) {
        return switch (columns.get(column).fit()) {
            case WHOLE -> Integer.MAX_VALUE;
            case CUT -> NARROWEST;
            case WRAPPED ->
                rows.stream()
                        .mapToInt(row -> Math.min(
                                LONGEST_WORD, Cells.widestWordOf(row.cells().get(column))))
                        .reduce(NARROWEST, Math::max);
        };
    }

    private static int total(int[] widths) {
        return Math.max(
                0,
                Arrays.stream(widths)
                                .filter(width -> width > 0)
                                .map(width -> width + GUTTER)
                                .sum()
                        - GUTTER);
    }

    private void printInColumns(Row row, int[] widths) {
        List<List<String>> cells = IntStream.range(0, widths.length)
                .mapToObj(column -> widths[column] == 0
                        ? List.<String>of()
                        : lines(row, column, row.cells().get(column), widths[column]))
                .toList();
        int height = cells.stream().mapToInt(List::size).max().orElse(0);
        for (int index = 0; index < height; index++) {
            var line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                if (widths[column] > 0) {
                    String text =
                            index < cells.get(column).size() ? cells.get(column).get(index) : "";
                    line.append(text).append(" ".repeat(Math.max(0, widths[column] - Cells.widthOf(text)) + GUTTER));
                }
            }
            if (!line.toString().isBlank()) {
                terminal.print(line.toString().stripTrailing());
            }
        }
    }

    private void printBelow(Row row, int column, int indent, int room) {
        String cell = row.cells().get(column);
        if (cell.isEmpty()) {
            return;
        }
        String heading = columns.get(column).heading();
        String text = heading.isEmpty() ? cell : heading + " " + cell;
        int width = Math.max(room - indent, LONGEST_WORD);
        lines(row, column, text, width).forEach(line -> terminal.print(" ".repeat(indent) + line));
    }

    private List<String> lines(Row row, int column, String text, int width) {
        return switch (row.unbroken() ? Column.Fit.WHOLE : columns.get(column).fit()) {
            case WHOLE -> List.of(text);
            case WRAPPED -> Cells.wrap(text, width);
            case CUT -> List.of(Cells.cut(text, width, ellipsis));
        };
    }
}
