package io.gattway.web.response;

import static java.util.Objects.requireNonNullElse;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.security.web.server.firewall.ServerExchangeRejectedException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import org.springframework.web.util.DisconnectedClientHelper;
import reactor.core.publisher.Mono;

/** Answers every failure with a problem document. */
public final class ProblemHandler implements WebExceptionHandler, Ordered {

    private static final Logger log = LoggerFactory.getLogger(ProblemHandler.class);

    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE;
    }

    @Override
    public Mono<Void> handle(ServerWebExchange exchange, Throwable thrown) {
        return answer(exchange.getRequest(), exchange.getResponse(), thrown);
    }

    public static Mono<Void> answer(ServerHttpRequest request, ServerHttpResponse response, Throwable thrown) {
        if (DisconnectedClientHelper.isClientDisconnectedException(thrown)) {
            return Mono.empty();
        }
        if (response.isCommitted()) {
            return Mono.error(thrown);
        }
        var problem = new Problem(translate(thrown, request));
        problem.retryAfter()
                .ifPresent(seconds -> response.getHeaders().set(HttpHeaders.RETRY_AFTER, String.valueOf(seconds)));
        if (problem.status() == HttpStatus.UNAUTHORIZED) {
            response.getHeaders().set(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
        }
        HttpStatus status = problem.status();
        // A user's filter chooses its own status, and may ask for other credentials.
        if (thrown instanceof ErrorResponse refusal) {
            status = requireNonNullElse(
                    HttpStatus.resolve(refusal.getStatusCode().value()), status);
            response.getHeaders().putAll(refusal.getHeaders());
        }
        return Responses.send(
                        response,
                        status,
                        MediaType.APPLICATION_PROBLEM_JSON_VALUE,
                        Json.write(problem.documentWith(status)))
                // For HEAD no body is written, and so nothing commits the status.
                .then(Mono.defer(response::setComplete));
    }

    public static GattException noRoute(ServerHttpRequest request) {
        return ErrorCode.NOT_FOUND.because(
                "There is no route %s. GET /api/v1 lists the top routes and the API's descriptions."
                        .formatted(Text.quote(request.getPath().value())));
    }

    private static GattException translate(Throwable thrown, ServerHttpRequest request) {
        if (thrown instanceof GattException failure) {
            return failure;
        }
        if (thrown instanceof ServerExchangeRejectedException) {
            return GattException.invalid("A header or a query parameter holds a control character.");
        }
        if (thrown instanceof InvalidMediaTypeException bad) {
            return GattException.invalid(
                    Text.quote(bad.getMediaType()) + " in Accept or Content-Type is not a media type.");
        }
        if (thrown instanceof ErrorResponse refusal
                && !refusal.getStatusCode().isSameCodeAs(HttpStatus.INTERNAL_SERVER_ERROR)) {
            String path = Text.quote(request.getPath().value());
            String reason = "The request was refused: "
                    + Text.quote(requireNonNullElse(
                            refusal.getBody().getDetail(),
                            refusal.getStatusCode().toString())) + ".";
            return switch (refusal.getStatusCode().value()) {
                case 401 -> ErrorCode.UNAUTHENTICATED.because(reason);
                case 403 -> ErrorCode.FORBIDDEN.because(reason);
                case 404 -> noRoute(request);
                case 405 -> ErrorCode.METHOD_NOT_ALLOWED.because(path + " does not take this method.");
                case 429 -> ErrorCode.LIMIT_REACHED.because(reason);
                default ->
                    (refusal.getStatusCode().is5xxServerError() ? ErrorCode.INTERNAL_ERROR : ErrorCode.INVALID_REQUEST)
                            .because(reason);
            };
        }
        log.error("A request failed", thrown);
        return GattException.from(thrown);
    }
}
