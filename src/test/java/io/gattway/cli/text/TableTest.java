package io.gattway.cli.text;

import static io.gattway.cli.text.Column.cut;
import static io.gattway.cli.text.Column.whole;
import static io.gattway.cli.text.Column.wrapped;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.cli.terminal.ProcessEnvironment;
import io.gattway.cli.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TableTest {

    private static final String ADDRESS = "C0:FF:EE:00:00:01";
    /** With the cells that each takes. */
    private static final Map<String, Integer> PIECES = Map.of("a", 1, " ", 1, "語", 2, "🔥", 2, "✅", 2, "e\u0301", 1);

    private final Random random = new Random(1);

    private static List<String> print(int width, Column[] columns, List<String[]> rows) {
        var out = new ByteArrayOutputStream();
        var screen = new ProcessEnvironment.Output(out, ProcessEnvironment.Kind.TERMINAL);
        var environment =
                new ProcessEnvironment(Map.of("COLUMNS", "" + width), null, screen, screen, null, UTF_8, null);
        var table = new Table(new Terminal(environment), columns);
        rows.forEach(table::add);
        table.print();
        return out.toString(UTF_8).lines().toList();
    }

    @Test
    void theWidestColumnGivesWayAndOneWithNoRoomGoesBelow() {
        Column[] columns = {whole("ADDRESS"), cut("NAME"), wrapped("NOTE")};
        List<String[]> rows =
                List.<String[]>of(new String[] {ADDRESS, "日本語のセンサー", "It drops its link every two minutes."});
        assertThat(print(54, columns, rows))
                .containsExactly(
                        "ADDRESS            NAME              NOTE",
                        "C0:FF:EE:00:00:01  日本語のセンサー  It drops its link",
                        "                                     every two",
                        "                                     minutes.");
        assertThat(print(32, columns, rows))
                .containsExactly(
                        "ADDRESS            NAME",
                        "C0:FF:EE:00:00:01  日本語のセン…",
                        "    NOTE It drops its link every",
                        "    two minutes.");
    }

    @Test
    void anyTableFitsAndKeepsItsAddressesAndItsWrappedText() {
        Column[] columns = {whole("ADDRESS"), cut("NAME"), wrapped("NOTE"), cut("MORE")};
        for (int round = 0; round < 300; round++) {
            int width = 1 + random.nextInt(100);
            String note = anyText().replace('a', 'n') + " " + ADDRESS + ",";
            List<String> lines =
                    print(width, columns, List.<String[]>of(new String[] {ADDRESS, anyText(), note, anyText()}));
            String all = String.join("\n", lines);
            assertThat(lines).allMatch(line -> cellsOf(line) <= Math.max(width, 28), "fits " + width);
            assertThat(all.split(ADDRESS, -1)).as(all).hasSize(3);
            assertThat(all.replaceAll("[^n]", "")).isEqualTo(note.replaceAll("[^n]", ""));
        }
    }

    private String anyText() {
        List<String> pieces = PIECES.keySet().stream().sorted().toList();
        return random.ints(random.nextInt(60), 0, pieces.size())
                .mapToObj(pieces::get)
                .collect(joining());
    }

    private static int cellsOf(String line) {
        String plain = line;
        for (Map.Entry<String, Integer> piece : PIECES.entrySet()) {
            plain = plain.replace(piece.getKey(), "-".repeat(piece.getValue()));
        }
        return plain.length();
    }
}
