package io.gattway.web;

import io.gattway.gatt.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.http.MediaTypeFactory;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** Serves the dashboard, the browser client and its example from the jar. */
final class Pages implements RouterFunction<ServerResponse> {

    /** Trusted Types make every way to turn a string into markup fail, so a device's name cannot become any. */
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
            + "require-trusted-types-for 'script'; trusted-types 'none'";

    private static final Pattern FILE = Pattern.compile("(/[a-z]+)?/[a-z0-9-]+\\.(html|js|css|svg)");
    private static final String UPLOT = "META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> ELSEWHERE = Map.of(
            "/", "pages/index.html",
            "/dashboard/uplot.js", UPLOT + "uPlot.esm.js",
            "/dashboard/uplot.css", UPLOT + "uPlot.min.css");

    /** The tag comes from the content, as the jar's dates are the same in every release. */
    private record Page(Bytes content, MediaType type, String tag) {}

    private final Map<String, Page> loaded = new ConcurrentHashMap<>();

    @Override
    public Mono<HandlerFunction<ServerResponse>> route(ServerRequest request) {
        if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
            return Mono.empty();
        }
        String path = request.requestPath().pathWithinApplication().value();
        if (path.isEmpty()) {
            // Under a base path, the page's relative links need the slash.
            return Mono.just(bare -> ServerResponse.temporaryRedirect(
                            URI.create(bare.requestPath().value() + "/"))
                    .build());
        }
        return Mono.justOrEmpty(find(path)).map(page -> matched -> serve(page));
    }

    private Optional<Page> find(String path) {
        return path.equals("/") || FILE.matcher(path).matches()
                ? Optional.ofNullable(loaded.computeIfAbsent(path, Pages::load))
                : Optional.empty();
    }

    private static @Nullable Page load(String path) {
        var file = new ClassPathResource(ELSEWHERE.getOrDefault(path, "pages" + path));
        if (!file.exists()) {
            return null;
        }
        try {
            Bytes content = Bytes.of(file.getContentAsByteArray());
            return new Page(
                    content,
                    new MediaType(MediaTypeFactory.getMediaType(file).orElseThrow(), StandardCharsets.UTF_8),
                    content.sha256().toString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Mono<ServerResponse> serve(Page page) {
        return ServerResponse.ok()
                .contentType(page.type())
                .cacheControl(CacheControl.noCache())
                .eTag(page.tag())
                .header("Content-Security-Policy", POLICY)
                .bodyValue(page.content().toArray());
    }
}
