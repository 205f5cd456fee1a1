package io.gattway.web.response;

import io.gattway.gatt.GattException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import org.springframework.http.HttpStatus;

/** A failure as an RFC 9457 problem. */
public record Problem(GattException failure) {

    public HttpStatus status() {
        return switch (failure.code()) {
            case INVALID_REQUEST -> HttpStatus.BAD_REQUEST;
            case UNAUTHENTICATED -> HttpStatus.UNAUTHORIZED;
            case FORBIDDEN -> HttpStatus.FORBIDDEN;
            case NOT_FOUND, DEVICE_NOT_FOUND, ATTRIBUTE_NOT_FOUND, ADAPTER_NOT_FOUND -> HttpStatus.NOT_FOUND;
            case METHOD_NOT_ALLOWED, OPERATION_NOT_SUPPORTED -> HttpStatus.METHOD_NOT_ALLOWED;
            case AMBIGUOUS_ATTRIBUTE, PAIRING_REQUIRED, PAIRING_FAILED, SETTINGS_CONFLICT, DEVICE_BUSY, CANCELLED ->
                HttpStatus.CONFLICT;
            case LAYOUT_CHANGED -> HttpStatus.PRECONDITION_FAILED;
            case VALUE_TOO_LONG -> HttpStatus.CONTENT_TOO_LARGE;
            case QUEUE_FULL, LIMIT_REACHED -> HttpStatus.TOO_MANY_REQUESTS;
            case INTERNAL_ERROR -> HttpStatus.INTERNAL_SERVER_ERROR;
            case ATT_ERROR, LINK_LOST, SETUP_FAILED, UPDATE_FAILED -> HttpStatus.BAD_GATEWAY;
            case STORAGE_FAILED -> HttpStatus.INSUFFICIENT_STORAGE;
            case ADAPTER_UNAVAILABLE, ISSUER_UNAVAILABLE, FLEET_UNAVAILABLE -> HttpStatus.SERVICE_UNAVAILABLE;
            case DEVICE_UNREACHABLE, TIMEOUT -> HttpStatus.GATEWAY_TIMEOUT;
        };
    }

    /** The seconds after which the same request is worth sending again, where that is known. */
    OptionalInt retryAfter() {
        return switch (failure.code()) {
            case QUEUE_FULL, LIMIT_REACHED -> OptionalInt.of(1);
            case ISSUER_UNAVAILABLE, FLEET_UNAVAILABLE, DEVICE_BUSY -> OptionalInt.of(5);
            default -> OptionalInt.empty();
        };
    }

    public Map<String, Object> document() {
        return documentWith(status());
    }

    Map<String, Object> documentWith(HttpStatus status) {
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("type", "about:blank");
        members.put("title", status.getReasonPhrase());
        members.put("status", status.value());
        members.put("code", failure.code());
        members.put("detail", failure.detail());
        members.putAll(failure.facts());
        return members;
    }
}
