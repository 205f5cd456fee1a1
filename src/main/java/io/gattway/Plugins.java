package io.gattway;

import io.gattway.codec.Decoder;
import io.gattway.codec.Profile;
import io.gattway.device.Extensions;
import io.gattway.device.Interceptor;
import io.gattway.gatt.GattException;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationContext;

/**
 * The decoders and interceptors that users have added. The gateway is built with lists that are still empty, so that
 * these beans can have it injected.
 */
final class Plugins {

    static final List<Class<?>> SERVICES = List.of(Decoder.class, Interceptor.class);

    private static final Logger log = LoggerFactory.getLogger(Plugins.class);

    private final List<Decoder> decoders = new CopyOnWriteArrayList<>();
    private final List<Interceptor> interceptors = new CopyOnWriteArrayList<>();

    Extensions with(List<Profile> profiles) {
        return new Extensions(decoders, profiles, interceptors);
    }

    /** Call it once all beans exist, and before the gateway starts. */
    void collectFrom(ApplicationContext context) {
        decoders.addAll(find(Decoder.class, context));
        interceptors.addAll(find(Interceptor.class, context));
    }

    /** The beans, and then what the jars declare as services of that type. */
    private static <T> List<T> find(Class<T> type, ApplicationContext context) {
        try {
            List<T> found = Stream.concat(
                            context.getBeanProvider(type).orderedStream(),
                            ServiceLoader.load(type, context.getClassLoader()).stream()
                                    .map(ServiceLoader.Provider::get))
                    .toList();
            found.forEach(each -> log.info(
                    "Using the {} {}", type.getSimpleName(), each.getClass().getName()));
            return found;
        } catch (ServiceConfigurationError | LinkageError e) {
            throw GattException.invalid("gattway.plugins: A plug-in cannot be loaded: " + e.getMessage()
                    + (e.getCause() == null ? "" : " (" + e.getCause() + ")"));
        }
    }
}
