package io.gattway.gatt;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Every failure that a caller can meet: a stable code, a detail that says what to do, and facts
 * for programs. It is immutable and has no stack trace, so one instance may fail many callers.
 */
public final class GattException extends RuntimeException {

    private static final String OUTCOME = "outcome";

    private final ErrorCode code;
    private final String detail;
    private final Map<String, Object> facts;
    private final boolean isTransient;

    GattException(
            ErrorCode code, String detail, Map<String, Object> facts, boolean isTransient, @Nullable Throwable cause) {
        super(detail, cause, false, false);
        this.code = code;
        this.detail = detail;
        this.facts = facts;
        this.isTransient = isTransient;
    }

    public static GattException invalid(String detail) {
        return ErrorCode.INVALID_REQUEST.because(detail);
    }

    /** The failure itself if it is one of ours, and otherwise an internal error caused by it. */
    public static GattException from(Throwable failure) {
        return failure instanceof GattException known
                ? known
                : new GattException(
                        ErrorCode.INTERNAL_ERROR,
                        "The gateway has a fault. Its log has the details.",
                        Map.of(),
                        false,
                        failure);
    }

    public ErrorCode code() {
        return code;
    }

    public String detail() {
        return detail;
    }

    /** Further members of the problem document, such as {@code attCode} or {@code candidates}. */
    public Map<String, Object> facts() {
        return facts;
    }

    public Optional<Outcome> outcome() {
        return Optional.ofNullable((Outcome) facts.get(OUTCOME));
    }

    /** Whether the same attempt may well succeed a moment later. */
    public boolean isTransient() {
        return isTransient;
    }

    public GattException asTransient() {
        return new GattException(code, detail, facts, true, getCause());
    }

    public GattException with(Outcome outcome) {
        return with(OUTCOME, outcome);
    }

    public GattException withoutOutcome() {
        return without(OUTCOME);
    }

    public GattException without(String fact) {
        var fewer = new LinkedHashMap<>(facts);
        fewer.remove(fact);
        return new GattException(code, detail, Collections.unmodifiableMap(fewer), isTransient, getCause());
    }

    public GattException with(String fact, Object value) {
        var more = new LinkedHashMap<>(facts);
        more.put(fact, value);
        return new GattException(code, detail, Collections.unmodifiableMap(more), isTransient, getCause());
    }

    /** Says which part of the input the failure is about. */
    public GattException at(String place) {
        return new GattException(code, place + ": " + detail, facts, isTransient, getCause());
    }

    /** Says this in the detail, in place of that. */
    public GattException rewording(String that, String with) {
        return new GattException(code, detail.replace(that, with), facts, isTransient, getCause());
    }

    /** Says more at the end of the detail. */
    public GattException adding(String advice) {
        return new GattException(code, detail + " " + advice, facts, isTransient, getCause());
    }
}
