package io.gattway.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The terminal of this process. */
final class SystemTty implements Tty {

    private static final Pattern ROWS_AND_COLUMNS = Pattern.compile("\\d+ ([1-9]\\d{0,4})\\s*");

    /** Java cannot ask for the size. stty gets our own descriptor, as after sudo the terminal may not be opened again. */
    @Override
    public OptionalInt columns() {
        try {
            Process stty = new ProcessBuilder("sh", "-c", "stty size <&1 >&2")
                    .redirectOutput(ProcessBuilder.Redirect.INHERIT)
                    .start();
            try (InputStream answer = stty.getErrorStream()) {
                Matcher size = ROWS_AND_COLUMNS.matcher(new String(answer.readAllBytes(), UTF_8));
                return size.matches() ? OptionalInt.of(Integer.parseInt(size.group(1))) : OptionalInt.empty();
            }
        } catch (IOException e) {
            return OptionalInt.empty();
        }
    }

    @Override
    public Optional<String> readHidden(String prompt) {
        return Optional.ofNullable(System.console())
                .map(console -> new String(requireNonNullElse(console.readPassword("%s", prompt), new char[0])));
    }
}
