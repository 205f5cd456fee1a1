package io.gattway.codec;

import static java.util.function.Predicate.not;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Collects what a packet is found to hold, and what is wrong with it. It is not offered to users. */
public final class Findings {

    /** More would only repeat one cause, such as a packet that is cut off. */
    private static final int MAX_PROBLEMS = 8;

    private final Map<String, Object> fields = new LinkedHashMap<>();
    private final Set<String> problems = new LinkedHashSet<>();
    private final Set<String> names = new HashSet<>();

    /** The name for the next field of this kind. One that is taken gets a number, from 2. */
    public String claim(String name) {
        String free = name;
        for (int count = 2; !names.add(free); count++) {
            free = name + count;
        }
        return free;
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

    /** The fields that the packet has a place for, and no value. */
    public Set<String> absent() {
        return names.size() == fields.size()
                ? Set.of()
                : names.stream().filter(not(fields::containsKey)).collect(Collectors.toSet());
    }

    public Meaning meaning() {
        return problems.isEmpty()
                ? new Meaning(fields, null)
                : new Meaning(fields.isEmpty() ? null : fields, String.join(" ", problems));
    }
}
