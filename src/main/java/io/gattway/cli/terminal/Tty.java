package io.gattway.cli.terminal;

import java.util.Optional;
import java.util.OptionalInt;

/** What takes the terminal's driver, and not only its streams. */
public interface Tty {

    /** The width of the terminal on standard output, if it is known. */
    OptionalInt columns();

    /** Reads a line that is not shown as it is typed. Empty if the terminal cannot hide it. */
    Optional<String> readHidden(String prompt);
}
