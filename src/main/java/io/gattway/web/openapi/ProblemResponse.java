package io.gattway.web.openapi;

import io.gattway.calls.Call;
import io.gattway.calls.Resource;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import io.gattway.web.response.Problem;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.responses.ApiResponse;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;

/** The answer that the description gives for each status of failure, with an example. */
enum ProblemResponse {
    BAD_REQUEST(
            "BadRequest", "`invalid-request`.", ErrorCode.INVALID_REQUEST, "'ofset' is not a known query parameter."),
    UNAUTHENTICATED(
            "Unauthenticated",
            "`unauthenticated`: the token or ticket is missing or not valid.",
            ErrorCode.UNAUTHENTICATED,
            "Send a valid token as 'Authorization: Bearer TOKEN'."),
    FORBIDDEN(
            "Forbidden",
            "`forbidden`: the token's scope or devices, or the page's origin or host name, rule it out.",
            ErrorCode.FORBIDDEN,
            "This needs a token with the scope write."),
    NOT_FOUND(
            "NotFound",
            "`device-not-found`, `attribute-not-found`, `adapter-not-found` or `not-found`.",
            ErrorCode.ATTRIBUTE_NOT_FOUND,
            "There is no characteristic 2a4d:2."),
    NOT_SUPPORTED(
            "NotSupported",
            "`operation-not-supported`: the properties rule it out.",
            ErrorCode.OPERATION_NOT_SUPPORTED,
            "The characteristic does not support writes."),
    CONFLICT(
            "Conflict",
            "`ambiguous-attribute` with `candidates`, `pairing-required`, `pairing-failed`, `settings-conflict`, `cancelled`, or `device-busy` during a firmware update.",
            ErrorCode.AMBIGUOUS_ATTRIBUTE,
            "There are 2 characteristics with the UUID 2a4d."),
    LAYOUT_CHANGED(
            "LayoutChanged",
            "`layout-changed`.",
            ErrorCode.LAYOUT_CHANGED,
            "The device's attribute table has changed."),
    TOO_LONG("TooLong", "`value-too-long`.", ErrorCode.VALUE_TOO_LONG, "An attribute holds at most 512 bytes."),
    BUSY(
            "Busy",
            "`queue-full` or `limit-reached`, with the header Retry-After. An address that has sent too many wrong tokens gets it too.",
            ErrorCode.QUEUE_FULL,
            "256 calls are waiting for this device."),
    DEVICE_FAILED(
            "DeviceFailed",
            "`att-error` with `attCode`, `link-lost`, `setup-failed` or `update-failed`.",
            ErrorCode.LINK_LOST,
            "The link to the device was lost."),
    UNAVAILABLE(
            "Unavailable",
            "`adapter-unavailable`, with the remedy; or, with the header Retry-After, `issuer-unavailable` when a JWT cannot be checked and `fleet-unavailable` when the fleet cannot be reached.",
            ErrorCode.ADAPTER_UNAVAILABLE,
            "bluetoothd is not running."),
    TIMEOUT(
            "Timeout",
            "`device-unreachable` or `timeout`.",
            ErrorCode.DEVICE_UNREACHABLE,
            "C0:FF:EE:00:00:03 does not answer."),
    NOT_STORED(
            "NotStored",
            "`storage-failed`: nothing was changed.",
            ErrorCode.STORAGE_FAILED,
            "devices.json cannot be written.");

    private final String component;
    private final String description;
    private final ErrorCode code;
    private final String detail;

    ProblemResponse(String component, String description, ErrorCode code, String detail) {
        this.component = component;
        this.description = description;
        this.code = code;
        this.detail = detail;
    }

    /** Those that the call can give, in the order of their statuses. */
    static Set<ProblemResponse> of(Call call) {
        Set<ProblemResponse> all = EnumSet.of(BAD_REQUEST, UNAUTHENTICATED, FORBIDDEN, BUSY, UNAVAILABLE);
        if (call.resource() != Resource.GATEWAY) {
            all.add(NOT_FOUND);
        }
        if (call.body() != Call.Body.NONE) {
            all.add(TOO_LONG);
        }
        if (call.waitsForDevice()) {
            all.addAll(EnumSet.of(CONFLICT, LAYOUT_CHANGED, DEVICE_FAILED, TIMEOUT));
        }
        for (ErrorCode failure : call.documentation().failures()) {
            Arrays.stream(values())
                    .filter(response -> response.status() == statusOf(failure))
                    .forEach(all::add);
        }
        return all;
    }

    String component() {
        return component;
    }

    int status() {
        return statusOf(code);
    }

    ApiResponse definition(Schemas schemas) {
        Map<String, Object> example = new Problem(code.because(detail)).document();
        example.put("code", Text.of(code));
        return new ApiResponse()
                .description(description)
                .content(new Content()
                        .addMediaType(
                                "application/problem+json",
                                new MediaType()
                                        .schema(schemas.of(ProblemDocument.class))
                                        .example(example)));
    }

    private static int statusOf(ErrorCode code) {
        return new Problem(code.because("")).status().value();
    }
}
