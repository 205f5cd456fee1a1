package io.gattway;

import io.gattway.gatt.GattException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The jars of {@code gattway.plugins}. They run with all the rights of the gateway. */
final class Plugins implements AutoCloseable {

    private static final Logger log = LoggerFactory.getLogger(Plugins.class);

    private final URLClassLoader loader;

    Plugins(List<String> locations) {
        URL[] jars = UserFiles.at("gattway.plugins", locations, "jar").stream()
                .map(Plugins::urlOf)
                .toArray(URL[]::new);
        this.loader = new URLClassLoader(jars, Plugins.class.getClassLoader());
    }

    /** The beans, and then what the jars declare as services of that type. */
    <T> List<T> find(Class<T> type, Stream<T> beans) {
        try {
            List<T> found = Stream.concat(
                            beans, ServiceLoader.load(type, loader).stream().map(ServiceLoader.Provider::get))
                    .toList();
            found.forEach(each -> log.info(
                    "Using the {} {}", type.getSimpleName(), each.getClass().getName()));
            return found;
        } catch (ServiceConfigurationError | LinkageError e) {
            throw GattException.invalid("gattway.plugins: A plug-in cannot be loaded: " + e.getMessage());
        }
    }

    @Override
    public void close() throws IOException {
        loader.close();
    }

    // A class loader passes over a broken jar in silence, and an interceptor that is missing guards nothing.
    private static URL urlOf(Path jar) {
        try {
            new JarFile(jar.toFile()).close();
            return jar.toUri().toURL();
        } catch (IOException e) {
            throw GattException.invalid("gattway.plugins: %s is not a jar that can be read.".formatted(jar));
        }
    }
}
