package io.gattway.codec;

import static java.util.function.Predicate.not;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects what a packet is found to hold, and what is wrong with it. It is not offered to users. */
public final class Findings {

    /** More would only repeat one cause, such as a packet that is cut off. */
    private static final int MAX_PROBLEMS = 8;

    private final Map<String, Object> fields = new LinkedHashMap<>();
    private final Set<String> problems = new LinkedHashSet<>();

    /** Each name that is taken, and the next number to try after it. */
    private final Map<String, Integer> names = new HashMap<>();

    private final Set<String> expected = new HashSet<>();

    /** The name for the next field of this kind. One that is taken gets a number, from 2. */
    public String claim(String name) {
        String free = name;
        while (names.putIfAbsent(free, 2) != null) {
            free = name + (names.merge(name, 1, Integer::sum) - 1);
        }
        return free;
    }

    /** The packet has a place for the field, which may turn out not to apply. */
    public void expect(String name) {
        expected.add(name);
    }

    /** Takes a name from {@link #claim}. */
    public void put(String name, Object value) {
        fields.put(name, value instanceof BigDecimal number ? Numbers.plain(number) : value);
    }

    public void problem(String sentence) {
        if (problems.size() < MAX_PROBLEMS) {
            problems.add(sentence);
        }
    }

    public void impossible(String name, BigDecimal value, Range range) {
        leftOut(name, "%s is not %s".formatted(Numbers.plain(value), range));
    }

    public void leftOut(String name, String reason) {
        problem("%s is left out, as %s.".formatted(name, reason));
    }

    /** Those that have been claimed. */
    public Set<String> names() {
        return Set.copyOf(names.keySet());
    }

    /** The fields that the packet has a place for, and no value. */
    public Set<String> absent() {
        if (expected.isEmpty() && names.size() == fields.size()) {
            return Set.of();
        }
        return Stream.concat(names.keySet().stream(), expected.stream())
                .filter(not(fields::containsKey))
                .collect(Collectors.toSet());
    }

    public Meaning meaning() {
        return problems.isEmpty()
                ? new Meaning(fields, null)
                : new Meaning(fields.isEmpty() ? null : fields, String.join(" ", problems));
    }
}
