package io.gattway.web.openapi;

import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import java.net.URI;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.springdoc.api.AbstractOpenApiResource;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springdoc.core.customizers.ServerBaseUrlCustomizer;
import org.springdoc.core.providers.ObjectMapperProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.web.reactive.config.BlockingExecutionConfigurer;
import org.springframework.web.reactive.config.WebFluxConfigurer;

/** Fits springdoc to the gateway. With springdoc's own switch off, none of it is there. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnBooleanProperty(name = "springdoc.api-docs.enabled", matchIfMissing = true)
class SpringdocConfiguration {

    /** It runs when the description is first asked for. */
    @Bean
    OpenApiCustomizer describedCalls(RestCalls rest) {
        return description -> ApiDescription.add(rest.calls(), description);
    }

    /** Left bare, 2901:0 is a number in YAML 1.1, and a time is no string. */
    @Bean
    OpenApiCustomizer quotedStrings(ObjectMapperProvider mappers) {
        return description -> ((YAMLFactory) mappers.yamlMapper().getFactory())
                .disable(YAMLGenerator.Feature.MINIMIZE_QUOTES)
                .disable(YAMLGenerator.Feature.SPLIT_LINES);
    }

    /** The first build takes a second, and each later print tens of milliseconds, which the I/O thread cannot spare. */
    @Bean
    WebFluxConfigurer descriptionsOnAThreadOfTheirOwn() {
        var threads = new CustomizableThreadFactory("gattway-springdoc-");
        threads.setDaemon(true);
        var thread = new ThreadPoolExecutor(0, 1, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), threads);
        return new WebFluxConfigurer() {
            @Override
            public void configureBlockingExecution(BlockingExecutionConfigurer blocking) {
                blocking.setExecutor(new TaskExecutorAdapter(thread))
                        .setControllerMethodPredicate(
                                method -> AbstractOpenApiResource.class.isAssignableFrom(method.getBeanType()));
            }
        };
    }

    /**
     * A generator needs an absolute URL. Swagger UI asks for a relative one, which is right also behind a proxy that does
     * not say how it is called.
     */
    @Bean
    ServerBaseUrlCustomizer serverUrl() {
        return (calculated, request) -> {
            URI asked = request.getURI();
            // A name with an underscore does not survive the applying of forwarded headers.
            String host = asked.getRawAuthority() == null
                    ? request.getHeaders().getFirst(HttpHeaders.HOST)
                    : asked.getRawAuthority();
            return "relative".equals(asked.getQuery())
                    ? "../"
                    : asked.getScheme() + "://" + host
                            + ((ServerHttpRequest) request)
                                    .getPath()
                                    .contextPath()
                                    .value();
        };
    }

    @Bean
    SpringdocFilter springdocFilter() {
        return new SpringdocFilter();
    }
}
