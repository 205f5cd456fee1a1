package io.gattway.calls;

import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An option of a call, or a variable of its path, as the API's description shows it.
 *
 * @param id its name among the description's components, where two parameters may not share one
 * @param name its name in a query, a path and JSON-RPC
 * @param header the header that REST takes it in, in place of the query
 */
public record Parameter(
        String id,
        String name,
        Class<?> type,
        String description,
        @Nullable String header,
        @Nullable String example,
        @Nullable Range range) {

    public record Range(int min, int max) {}

    public static Parameter of(String name, Class<?> type, String description) {
        return new Parameter(name, name, type, description, null, null, null);
    }

    public static Parameter text(String name, String description) {
        return of(name, String.class, description);
    }

    public static Set<String> namesOf(Collection<Parameter> parameters) {
        return parameters.stream().map(Parameter::name).collect(Collectors.toUnmodifiableSet());
    }

    public Parameter withId(String id) {
        return new Parameter(id, name, type, description, header, example, range);
    }

    public Parameter inHeader(String header) {
        return new Parameter(id, name, type, description, header, example, range);
    }

    /** It must work on the demo. */
    public Parameter withExample(String example) {
        return new Parameter(id, name, type, description, header, example, range);
    }

    public Parameter between(int min, int max) {
        return new Parameter(id, name, type, description, header, example, new Range(min, max));
    }
}
