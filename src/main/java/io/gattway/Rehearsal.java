package io.gattway;

import java.io.IOException;
import java.util.List;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.type.classreading.SimpleMetadataReaderFactory;

/** Starts a gateway and stops it, so that the JVM can archive the classes of a start. {@code deploy/launch} runs it. */
final class Rehearsal {

    /** A real start waits for these, but a rehearsal must leave the bus alone, and so never gets to them. */
    private static final List<String> BEHIND_THE_BUS = List.of(
            "org/freedesktop/dbus/messages",
            "org/freedesktop/dbus/types",
            "io/gattway/radio/bluez",
            "io/gattway/device");

    private Rehearsal() {}

    public static void main(String[] args) throws IOException, ClassNotFoundException {
        var classFiles = new PathMatchingResourcePatternResolver();
        var readers = new SimpleMetadataReaderFactory();
        for (String folder : BEHIND_THE_BUS) {
            for (Resource file : classFiles.getResources("classpath*:" + folder + "/**/*.class")) {
                String name = readers.getMetadataReader(file).getClassMetadata().getClassName();
                Class.forName(name, false, Rehearsal.class.getClassLoader());
            }
        }
        Gattway.main(args);
        System.exit(0);
    }
}
