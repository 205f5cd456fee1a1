package io.gattway.access;

import java.util.regex.Pattern;

/** The origin of a page that belongs to no site. Any site can get it through a sandboxed frame, so it is never allowed. */
final class OpaqueOrigin {

    static final String ADVICE =
            "A page that is opened as a file or in a sandboxed frame cannot be allowed, as any website can pose as one. "
                    + "Put the page in a folder of its own, run \"python3 -m http.server --bind 127.0.0.1 8000\" there, "
                    + "add http://localhost:8000 to gattway.allowed-origins, and open the page from that address.";

    /** Browsers send the first, and show a file's origin as the second. */
    private static final Pattern SPELLINGS = Pattern.compile("(?i)null|file:.*");

    private OpaqueOrigin() {}

    static boolean is(String origin) {
        return SPELLINGS.matcher(origin).matches();
    }
}
