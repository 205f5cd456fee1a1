package io.gattway;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.yaml.UserFiles;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.annotation.ImportCandidates;

/** The jars of {@code gattway.plugins}. They see each other and the gateway, whose classes come first. */
final class PluginLoader extends URLClassLoader {

    /** Stack traces have it, which tells a plug-in's frames from ours. */
    static final String NAME = "gattway-plugins";

    private static final Logger log = LoggerFactory.getLogger(PluginLoader.class);

    private static final String IMPORTS = "META-INF/spring/" + AutoConfiguration.class.getName() + ".imports";

    static {
        registerAsParallelCapable();
    }

    private PluginLoader(URL[] jars, ClassLoader parent) {
        super(NAME, jars, parent);
    }

    static PluginLoader of(List<String> locations, ClassLoader parent) {
        List<Path> jars = UserFiles.at("gattway.plugins", locations, "jar");
        var loader = new PluginLoader(jars.stream().map(PluginLoader::urlOf).toArray(URL[]::new), parent);
        List<String> configurations =
                jars.stream().flatMap(loader::configurationsIn).toList();
        if (configurations.isEmpty() && Plugins.SERVICES.stream().noneMatch(loader::declares)) {
            log.warn("No jar of gattway.plugins lists a class in {}, so none adds any beans", IMPORTS);
        }
        return loader;
    }

    private boolean declares(Class<?> service) {
        return findResource("META-INF/services/" + service.getName()) != null;
    }

    /** Spring's own report of a class that is missing names neither the jar nor the list. */
    private Stream<String> configurationsIn(Path jar) {
        try (var alone = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null)) {
            List<String> names =
                    ImportCandidates.load(AutoConfiguration.class, alone).getCandidates();
            for (String name : names) {
                if (getResource(name.replace('.', '/') + ".class") == null) {
                    throw GattException.invalid("gattway.plugins: %s lists %s in %s, but no jar has that class."
                            .formatted(jar, Text.quote(name), IMPORTS));
                }
                log.info("Found the auto-configuration {} in {}", name, jar);
            }
            return names.stream();
        } catch (IOException e) {
            throw unreadable(jar);
        }
    }

    // A class loader passes over a broken jar in silence, and an interceptor that is missing guards nothing.
    private static URL urlOf(Path jar) {
        try (var file = new JarFile(jar.toFile())) {
            if (file.getEntry("BOOT-INF/classes/") != null) {
                throw GattException.invalid(
                        "gattway.plugins: %s is an executable Spring Boot jar. Build a plain jar, and put its libraries beside it."
                                .formatted(jar));
            }
            return jar.toUri().toURL();
        } catch (IOException e) {
            throw unreadable(jar);
        }
    }

    private static GattException unreadable(Path jar) {
        return GattException.invalid("gattway.plugins: %s is not a jar that can be read.".formatted(jar));
    }
}
