package io.gattway.codec.profile;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A name in which {@code *} is any text. A regular expression could take very long over one with many stars. */
record Glob(List<String> parts) {

    static Glob of(String text) {
        return new Glob(List.of(text.split("\\*", -1)));
    }

    boolean matches(@Nullable String name) {
        String first = parts.get(0);
        if (name == null || !name.startsWith(first)) {
            return false;
        }
        if (parts.size() == 1) {
            return name.length() == first.length();
        }
        int at = first.length();
        for (String part : parts.subList(1, parts.size() - 1)) {
            int found = name.indexOf(part, at);
            if (found < 0) {
                return false;
            }
            at = found + part.length();
        }
        String last = parts.get(parts.size() - 1);
        return name.endsWith(last) && name.length() - last.length() >= at;
    }
}
