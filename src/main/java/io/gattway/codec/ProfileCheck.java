package io.gattway.codec;

import io.gattway.codec.profile.Definition;
import io.gattway.codec.profile.Example;
import io.gattway.codec.profile.ProfileParser;
import java.util.List;

/**
 * How a profile fares on its own examples. It is not offered to users.
 *
 * @param misses a message for each example that fails, with the file, the line and the reasons
 */
public record ProfileCheck(Definition definition, int examples, List<String> misses) {

    /** Fails if the file is not a profile. */
    public static ProfileCheck of(String source, byte[] content) {
        var parser = new ProfileParser(source, content);
        Definition definition = parser.definition();
        List<Example> examples = parser.examples();
        var runner = new ExampleRunner(definition);
        return new ProfileCheck(
                definition,
                examples.size(),
                examples.stream()
                        .flatMap(example -> runner.miss(example).stream())
                        .toList());
    }
}
