package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.testing.Jars;
import io.gattway.testing.LogLines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.diagnostics.LoggingFailureAnalysisReporter;

/** Jars of {@code gattway.plugins} that this JVM has never seen. */
class PluginsTest implements UsesGateway {

    private static final String IMPORTS =
            "META-INF/spring/org.springframework.boot.autoconfigure.AutoConfiguration.imports";
    private static final String INTERCEPTORS = "META-INF/services/io.gattway.device.Interceptor";
    private static final String BRIGHTNESS = "/devices/C0:FF:EE:00:00:03/characteristics/fff2/value";

    @TempDir
    Path folder;

    private RunningGateway running;

    @Override
    public Client client() {
        return running.client();
    }

    @Test
    void aJarsBeansAreInTheContextWithTheGatewaysBeansTheirSettingsAndTheirLibraries() throws IOException {
        plugin("""
                @ConfigurationProperties("mine")
                record Own(String name) {}

                @Configuration
                @EnableConfigurationProperties(Own.class)
                static class Beans {
                    @Bean
                    WebFilter greet(Own own) {
                        return (exchange, chain) -> {
                            exchange.getResponse().getHeaders().set("Greeting", library.Greeter.greet(own.name()));
                            return chain.filter(exchange);
                        };
                    }

                    @Bean
                    Interceptor refuse(Gateway gateway) {
                        return attempt -> {
                            throw ErrorCode.FORBIDDEN.because("Not on " + gateway.status().adapters().get(0).name());
                        };
                    }

                    @Bean
                    ObservationHandler<Observation.Context> count(Gateway gateway) {
                        return new ObservationHandler<>() {
                            public boolean supportsContext(Observation.Context context) {
                                return true;
                            }

                            public void onStart(Observation.Context context) {
                                context.addLowCardinalityKeyValue(
                                        KeyValue.of("adapters", "" + gateway.status().adapters().size()));
                            }
                        };
                    }
                }
                """, library());
        ClassLoader before = Thread.currentThread().getContextClassLoader();

        try (var gateway = start("--mine.name=Lamp")) {
            assertThat(client().get("/actuator/health").http().headers().firstValue("Greeting"))
                    .contains("Hello, Lamp");
            assertThat(client().get(BRIGHTNESS).expectProblem(403, "forbidden").field("detail"))
                    .isEqualTo("Not on sim0");
            eventually(() -> assertThat(
                            gateway.client().get("/actuator/prometheus").text())
                    .contains("adapters=\"1\""));
        }
        assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(before);
    }

    @Test
    void aJarOfServicesNeedsNoSpring() throws IOException {
        Jars.build(folder.resolve("old.jar"), Map.of(INTERCEPTORS, "old.Guard", "old/Guard.java", """
                package old;

                public class Guard implements io.gattway.device.Interceptor {
                    public void check(Attempt attempt) {
                        throw io.gattway.gatt.ErrorCode.FORBIDDEN.because("Guarded");
                    }
                }
                """));
        try (var gateway = start()) {
            assertThat(gateway.client().get(BRIGHTNESS).expect(403).field("detail"))
                    .isEqualTo("Guarded");
        }
    }

    @Test
    void withNoPlugInsThereIsNoClassLoaderForThem() {
        ClassLoader[] used = new ClassLoader[1];
        new RunningGateway(
                        context -> context.addBeanFactoryPostProcessor(beans -> used[0] = beans.getBeanClassLoader()),
                        "--spring.profiles.active=demo")
                .close();
        assertThat(used[0]).isSameAs(getClass().getClassLoader());
    }

    @Test
    void jarsThatAddNothingGetAWarning() throws Exception {
        library();
        Class<?> loader = Class.forName("io.gattway.PluginLoader");
        LogLines[] log = new LogLines[1];
        new RunningGateway(context -> log[0] = new LogLines(loader), with()).close();
        try (LogLines lines = log[0]) {
            assertThat(lines.lines()).singleElement().asString().contains("No jar of gattway.plugins lists", IMPORTS);
        }
    }

    @Test
    void aBeanThatThrowsIsNamed() throws IOException {
        plugin("@Bean String broker() { throw new IllegalStateException(\"No broker\"); }");
        assertThat(failureOfStart()).contains("A plug-in failed in mine.Mine.broker(Mine.java:", "No broker");
    }

    @Test
    void aMissingLibraryIsNamed() throws IOException {
        Path library = library();
        plugin("@Bean library.Greeter greeter() { return null; }", library);
        Files.delete(library);
        assertThat(failureOfStart()).contains("library.Greeter", "Put the library that has this class beside");
    }

    @Test
    void aPlugInThatWasBuiltAgainstOtherClassesIsToldSo() throws IOException {
        plugin("@Bean String greeting() { return library.Greeter.greet(\"you\"); }", library());
        Jars.build(
                folder.resolve("library.jar"),
                Map.of("library/Greeter.java", "package library; public class Greeter {}"));
        assertThat(failureOfStart()).contains("NoSuchMethodError", "Greeter.greet", "Build the plug-in against");
    }

    @Test
    void aClassThatIsListedAndMissingIsNamed() throws IOException {
        Path jar = Jars.build(folder.resolve("typo.jar"), Map.of(IMPORTS, "# Ours\nmine.Mien\n"));
        assertThat(failureOfStart()).contains(jar + " lists 'mine.Mien'", "no jar has that class");

        Jars.build(jar, Map.of(INTERCEPTORS, "old.Gaurd"));
        assertThat(failureOfStart()).contains("A plug-in cannot be loaded", "old.Gaurd");
    }

    @Test
    void whatIsNoPlainJarIsNamed() throws IOException {
        Path jar = Files.writeString(folder.resolve("mine.jar"), "<html>");
        assertThat(failureOfStart()).contains(jar + " is not a jar");

        Jars.build(jar, Map.of("BOOT-INF/classes/application.yaml", ""));
        assertThat(failureOfStart()).contains(jar + " is an executable Spring Boot jar");
    }

    private RunningGateway start(String... settings) {
        running = new RunningGateway(with(settings));
        return running;
    }

    private String[] with(String... settings) {
        return Stream.concat(
                        Stream.of("--spring.profiles.active=demo", "--gattway.plugins=" + folder), Stream.of(settings))
                .toArray(String[]::new);
    }

    /** What the user reads. */
    private String failureOfStart() {
        // A start may reset the loggers, so this listens only after that.
        LogLines[] report = new LogLines[1];
        assertThatThrownBy(() -> new RunningGateway(
                        context -> report[0] = new LogLines(LoggingFailureAnalysisReporter.class), with())
                .close());
        try (LogLines lines = report[0]) {
            return String.join("\n", lines.lines());
        }
    }

    /** It finds its text as many libraries do, through the thread's class loader. */
    private Path library() throws IOException {
        return Jars.build(
                folder.resolve("library.jar"), Map.of("greeting.txt", "Hello, ", "library/Greeter.java", """
                package library;

                public class Greeter {
                    public static String greet(String name) {
                        try (var text = Thread.currentThread().getContextClassLoader().getResourceAsStream("greeting.txt")) {
                            return new String(text.readAllBytes(), "UTF-8") + name;
                        } catch (java.io.IOException e) {
                            throw new java.io.UncheckedIOException(e);
                        }
                    }
                }
                """));
    }

    private void plugin(String members, Path... libraries) throws IOException {
        String source = """
                package mine;

                import io.gattway.device.*;
                import io.gattway.gatt.*;
                import io.micrometer.common.*;
                import io.micrometer.observation.*;
                import org.springframework.boot.context.properties.*;
                import org.springframework.context.annotation.*;
                import org.springframework.web.server.*;

                @org.springframework.boot.autoconfigure.AutoConfiguration
                public class Mine {
                %s
                }
                """.formatted(members);
        Jars.build(folder.resolve("mine.jar"), Map.of(IMPORTS, "mine.Mine", "mine/Mine.java", source), libraries);
    }
}
