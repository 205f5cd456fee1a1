package io.gattway.web;

import static java.util.Objects.requireNonNull;

import io.gattway.access.Permit;
import io.gattway.calls.Resource;
import io.gattway.calls.Target;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.GattException;
import io.gattway.json.Arguments;
import io.gattway.memory.Claim;
import java.util.Comparator;
import java.util.Map;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** A request that has matched a route, with its query and headers as arguments. */
public final class ApiRequest {

    private final HttpCall http;
    private final Map<String, String> variables;
    private final Arguments arguments;
    private final Permit permit;

    private final Claim memory;

    ApiRequest(HttpCall http, Map<String, String> variables, Route route, Permit permit, Claim memory) {
        this.memory = memory;

        this.http = http;
        this.variables = variables;
        this.permit = permit;

        // Before the body is read, and before anything else can be found wrong.
        if (variables.containsKey("device")) {
            permit.device(variables.get("device"));
        }
        this.arguments = Arguments.ofQuery(http.request().getQueryParams(), route.query())
                .with("layout", http.header("Gatt-Layout"))
                .with("lastEventId", http.header("Last-Event-ID"))
                .with("psm", variables.get("psm"));
        // Spring would drop what follows, and "2a4d;1" would become "2a4d".
        if (http.request().getPath().value().indexOf(';') >= 0) {
            throw GattException.invalid("A path cannot hold ';'. A rank follows ':', as in 2a4d:1.");
        }
    }

    HttpCall http() {
        return http;
    }

    Arguments arguments() {
        return arguments;
    }

    /** What the call holds counts against this, until its response has been sent. */
    Claim memory() {
        return memory;
    }

    Permit permit() {
        return permit;
    }

    Target target(Resource resource) {
        if (resource == Resource.GATEWAY) {
            return Target.GATEWAY;
        }
        String name = variables.getOrDefault("device", variables.getOrDefault("name", variables.get("id")));
        return new Target(
                resource.root(),
                requireNonNull(name),
                resource.isAttribute()
                        ? AttributePath.of(
                                variables.get("service"), variables.get("characteristic"), variables.get("descriptor"))
                        : null);
    }

    /** Whether raw bytes are preferred to JSON. */
    boolean wantsBytes() {
        return http.header(HttpHeaders.ACCEPT) != null
                && http.request().getHeaders().getAccept().stream()
                        .filter(type -> type.equalsTypeAndSubtype(MediaType.APPLICATION_OCTET_STREAM)
                                || type.isCompatibleWith(MediaType.APPLICATION_JSON))
                        .max(Comparator.comparingDouble(MediaType::getQualityValue)
                                .thenComparing(MediaType::isConcrete))
                        .filter(MediaType.APPLICATION_OCTET_STREAM::equalsTypeAndSubtype)
                        .isPresent();
    }

    boolean sendsBytes() {
        return MediaType.APPLICATION_OCTET_STREAM.equalsTypeAndSubtype(
                http.request().getHeaders().getContentType());
    }
}
