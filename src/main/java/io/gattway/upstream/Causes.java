package io.gattway.upstream;

import io.gattway.gatt.Text;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Looks into the exceptions that client libraries wrap in each other. */
public final class Causes {

    private Causes() {}

    public static <T> Optional<T> causeOf(Throwable failure, Class<T> type) {
        return chainOf(failure).filter(type::isInstance).map(type::cast).findFirst();
    }

    /** What the innermost one says, made fit to stand in brackets in a log line. */
    public static String wordsOf(Throwable failure) {
        Throwable root = chainOf(failure).reduce(failure, (outer, inner) -> inner);
        String words =
                Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
        return Text.printable(Text.shorten(words.replaceFirst("^\\w+\\(\\.\\.\\) failed[^:]*: ", "")))
                .replaceFirst("\\.$", "");
    }

    private static Stream<Throwable> chainOf(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
    }
}
