package io.gattway.yaml;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.ScalarEvent;

/** Measures a YAML text with its aliases written out, and builds none of it. A few lines can stand for gigabytes. */
final class Expansion {

    static final int MAX_NODES = 20_000;
    static final int MAX_CHARACTERS = 1 << 20;

    private record Size(long nodes, long characters) {

        static final Size ENDLESS = new Size(MAX_NODES + 1, 0);

        Size plus(Size other) {
            return new Size(nodes + other.nodes, characters + other.characters);
        }

        Size minus(Size other) {
            return new Size(nodes - other.nodes, characters - other.characters);
        }
    }

    private record Open(@Nullable String anchor, Size before) {}

    private final Map<String, Size> anchors = new HashMap<>();
    private final Deque<Open> open = new ArrayDeque<>();
    private Size total = new Size(0, 0);

    private Expansion() {}

    /** The line, from 1, at which the text passes a limit. Bad syntax is for its reader to report. */
    static OptionalInt firstLineTooMany(String yaml) {
        var expansion = new Expansion();
        try {
            for (Event event : new Yaml(new LoaderOptions()).parse(new StringReader(yaml))) {
                expansion.count(event);
                if (expansion.total.nodes() > MAX_NODES || expansion.total.characters() > MAX_CHARACTERS) {
                    return OptionalInt.of(event.getStartMark().getLine() + 1);
                }
            }
        } catch (YAMLException badSyntax) {
            return OptionalInt.empty();
        }
        return OptionalInt.empty();
    }

    private void count(Event event) {
        if (event instanceof AliasEvent alias) {
            total = total.plus(anchors.getOrDefault(alias.getAnchor(), new Size(1, 0)));
        } else if (event instanceof ScalarEvent scalar) {
            var size = new Size(1, scalar.getValue().length());
            total = total.plus(size);
            name(scalar.getAnchor(), size);
        } else if (event instanceof CollectionStartEvent start) {
            open.push(new Open(start.getAnchor(), total));
            total = total.plus(new Size(1, 0));
            // Until it ends, an alias of it would lie within it.
            name(start.getAnchor(), Size.ENDLESS);
        } else if (event instanceof CollectionEndEvent) {
            Open ended = open.pop();
            name(ended.anchor(), total.minus(ended.before()));
        }
    }

    private void name(@Nullable String anchor, Size size) {
        if (anchor != null) {
            anchors.put(anchor, size);
        }
    }
}
