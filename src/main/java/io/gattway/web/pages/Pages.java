package io.gattway.web.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.http.MediaTypeFactory;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** Serves the dashboard, the browser client, its example and the files that describe the API from the jar. */
public final class Pages implements RouterFunction<ServerResponse> {

    /** Trusted Types make every way to turn a string into markup fail, so a device's name cannot become any. */
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
            + "require-trusted-types-for 'script'; trusted-types 'none'";

    private static final Pattern FILE = Pattern.compile(".*/pages((/[a-z-]+)*/[a-z0-9-]+\\.(html|js|css|svg))");
    private static final String UPLOT = "META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> ELSEWHERE = Map.of(
            "/",
            "pages/index.html",
            "/dashboard/uplot.js",
            UPLOT + "uPlot.esm.js",
            "/dashboard/uplot.css",
            UPLOT + "uPlot.min.css",
            "/openapi.yaml",
            "openapi/openapi.yaml",
            "/asyncapi.yaml",
            "openapi/asyncapi.yaml");

    /** The tag comes from the content, as the jar's dates are the same in every release. */
    private record Page(ByteBuffer content, MediaType type, String tag) {
        static Page of(byte[] content, MediaType type) {
            return new Page(
                    ByteBuffer.wrap(content).asReadOnlyBuffer(),
                    type,
                    Bytes.of(content).sha256().toString());
        }
    }

    /** Listed once, as a class loader remembers every name that it is asked for, also those that clients make up. */
    private final Map<String, String> resources = new HashMap<>(ELSEWHERE);

    private final Map<String, Page> loaded = new ConcurrentHashMap<>();

    public Pages() throws IOException {
        for (Resource resource : new PathMatchingResourcePatternResolver().getResources("classpath:pages/**")) {
            Matcher file = FILE.matcher(resource.getURL().toString());
            if (file.matches()) {
                resources.put(file.group(1), "pages" + file.group(1));
            }
        }
    }

    @Override
    public Mono<HandlerFunction<ServerResponse>> route(ServerRequest request) {
        if (request.method().equals(HttpMethod.OPTIONS)
                && resources.containsKey(
                        request.requestPath().pathWithinApplication().value())) {
            return Mono.just(asked -> ServerResponse.noContent()
                    .allow(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.OPTIONS)
                    .build());
        }
        if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
            return Mono.empty();
        }
        String path = request.requestPath().pathWithinApplication().value();
        if (path.isEmpty()) {
            // Under a base path, the dashboard's relative links need the slash.
            URI target = URI.create(request.requestPath().contextPath().value() + "/");
            return Mono.just(moved -> ServerResponse.temporaryRedirect(target).build());
        }
        return Mono.justOrEmpty(find(path)).map(page -> matched -> serve(page));
    }

    private Optional<Page> find(String path) {
        return Optional.ofNullable(resources.get(path))
                .map(resource -> loaded.computeIfAbsent(path, first -> load(new ClassPathResource(resource))));
    }

    private static Page load(Resource file) {
        try {
            return Page.of(
                    file.getContentAsByteArray(),
                    new MediaType(MediaTypeFactory.getMediaType(file).orElse(MediaType.APPLICATION_YAML), UTF_8));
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
                .bodyValue(page.content().duplicate());
    }
}
