package io.gattway.fleet.reports;

import io.gattway.device.Report;

/** Names a field whose description both ends of a stream keep. Any other is described in each report that has it. */
record FieldKey(String origin, String name) {

    /** For one device, which chooses its fields. */
    static final int MAX = 128;

    /** A description that is not of this very packet may be less exact. */
    static boolean isWorthKeeping(Report.Kind kind, int kept) {
        return kind != Report.Kind.PAST_BROADCASTS && kept < MAX;
    }
}
