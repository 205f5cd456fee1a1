package io.gattway.fleet.settings;

import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What keeps devices' settings from being shared just now. Unlike a loss, each is found again at every join. */
final class Obstacles {

    private static final Logger log = LoggerFactory.getLogger(Obstacles.class);

    private final Set<Clash> standing =
            new TreeSet<>(Comparator.comparing(Clash::device).thenComparing(Clash::detail));

    /** It is logged when it comes to stand. */
    void add(Clash obstacle) {
        if (standing.add(obstacle)) {
            log.warn("{}", obstacle.detail());
        }
    }

    void removeIf(Predicate<Clash> isGone) {
        standing.removeIf(isGone);
    }

    Stream<Clash> stream() {
        return standing.stream();
    }
}
