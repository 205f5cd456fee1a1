package io.gattway.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Builds jars against the gateway, as the author of a plug-in does. */
public final class Jars {

    private Jars() {}

    /** The files are given by their paths. */
    public static Path build(Path jar, Map<String, String> files, Path... libraries) throws IOException {
        Path sources = Files.createTempDirectory(jar.getParent(), "sources");
        for (Map.Entry<String, String> file : files.entrySet()) {
            Path path = sources.resolve(file.getKey());
            Files.createDirectories(path.getParent());
            Files.writeString(path, file.getValue());
        }
        return build(jar, sources, libraries);
    }

    /** The jar gets all that is in the directory, and the classes of its sources. */
    public static Path build(Path jar, Path sources, Path... libraries) throws IOException {
        String classes = Files.createTempDirectory(jar.getParent(), "classes").toString();
        List<String> path = new ArrayList<>(List.of(System.getProperty("java.class.path")));
        Stream.of(libraries).map(Path::toString).forEach(path::add);
        List<String> java;
        try (Stream<Path> files = Files.walk(sources)) {
            java = files.map(Path::toString)
                    .filter(name -> name.endsWith(".java"))
                    .toList();
        }
        if (!java.isEmpty()) {
            List<String> arguments =
                    new ArrayList<>(List.of("-Xlint:all,-classfile,-path", "-Werror", "-proc:none", "-implicit:none"));
            arguments.addAll(List.of("-parameters", "-cp", String.join(File.pathSeparator, path), "-d", classes));
            arguments.addAll(java);
            run("javac", arguments.toArray(String[]::new));
        }
        run("jar", "cf", jar.toString(), "-C", classes, ".");
        run("jar", "uf", jar.toString(), "-C", sources.toString(), ".");
        return jar;
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .as(tool)
                .isZero();
    }
}
