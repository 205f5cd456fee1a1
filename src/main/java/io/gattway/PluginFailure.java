package io.gattway;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;

/** Says in a few lines why a plug-in has stopped the start. {@code --debug} adds the stack trace. */
final class PluginFailure implements FailureAnalyzer {

    private final @Nullable BeanFactory beans;

    PluginFailure(@Nullable BeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public @Nullable FailureAnalysis analyze(Throwable failure) {
        if (!(beans instanceof ConfigurableBeanFactory factory
                && factory.getBeanClassLoader() instanceof PluginLoader plugins)) {
            return null;
        }
        List<Throwable> causes =
                Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList();
        Throwable root = causes.get(causes.size() - 1);
        String place = causes.stream()
                .flatMap(cause -> Stream.of(cause.getStackTrace()))
                .filter(frame -> PluginLoader.NAME.equals(frame.getClassLoaderName()))
                .findFirst()
                .map(frame -> " in %s.%s(%s:%d)"
                        .formatted(
                                frame.getClassName(),
                                frame.getMethodName(),
                                frame.getFileName(),
                                frame.getLineNumber()))
                .orElse("");
        return actionFor(root, plugins)
                .or(() -> Optional.of("Correct the plug-in or its settings, or remove it.")
                        .filter(any -> !place.isEmpty()))
                .map(action -> new FailureAnalysis(
                        "gattway.plugins: A plug-in failed%s: %s".formatted(place, root), action, failure))
                .orElse(null);
    }

    /** A class fails to link before any of its code runs, so these may have no frame of the plug-in. */
    private static Optional<String> actionFor(Throwable root, PluginLoader plugins) {
        if (root instanceof ClassNotFoundException) {
            return Optional.of(
                    plugins.findResource(String.valueOf(root.getMessage()).replace('.', '/') + ".class") == null
                            ? "Put the library that has this class beside the plug-in, and name its jar or directory in gattway.plugins."
                            : "One of the gateway's own libraries wants this class, and cannot see into gattway.plugins. Give the jars as -Dloader.path: see docs/plugins.md.");
        }
        return root instanceof LinkageError
                ? Optional.of("Build the plug-in against this gateway's jar, for Java %d."
                        .formatted(Runtime.version().feature()))
                : Optional.empty();
    }
}
