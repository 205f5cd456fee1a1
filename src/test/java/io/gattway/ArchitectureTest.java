package io.gattway;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.gattway.radio.bluez.BusProbe;
import io.gattway.radio.bluez.BusReport;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.gattway");

    private static final Map<String, List<String>> MAY_USE = Map.ofEntries(
            Map.entry("gatt", List.of()),
            Map.entry("json", List.of("gatt")),
            Map.entry("loop", List.of("gatt")),
            Map.entry("memory", List.of("gatt")),
            Map.entry("yaml", List.of("gatt")),
            Map.entry("codec", List.of("gatt", "json", "yaml")),
            Map.entry("devicefile", List.of("gatt", "yaml")),
            Map.entry("radio", List.of("gatt")),
            Map.entry(
                    "radio.bluez",
                    List.of(
                            "gatt",
                            "loop",
                            "radio",
                            "radio.bluez.dbus",
                            "radio.bluez.client",
                            "radio.bluez.adapter",
                            "radio.bluez.link",
                            "radio.bluez.connection",
                            "radio.bluez.objects",
                            "radio.bluez.agent",
                            "radio.bluez.peripheral")),
            Map.entry("radio.bluez.dbus", List.of("gatt", "loop")),
            Map.entry("radio.bluez.client", List.of("gatt", "radio", "radio.bluez.dbus")),
            Map.entry(
                    "radio.bluez.adapter", List.of("gatt", "loop", "radio", "radio.bluez.dbus", "radio.bluez.client")),
            Map.entry("radio.bluez.link", List.of("gatt", "loop", "radio", "radio.bluez.dbus", "radio.bluez.client")),
            Map.entry(
                    "radio.bluez.connection",
                    List.of("gatt", "loop", "radio", "radio.bluez.dbus", "radio.bluez.client", "radio.bluez.link")),
            Map.entry(
                    "radio.bluez.objects",
                    List.of(
                            "gatt",
                            "radio",
                            "radio.bluez.dbus",
                            "radio.bluez.client",
                            "radio.bluez.adapter",
                            "radio.bluez.link",
                            "radio.bluez.connection")),
            Map.entry(
                    "radio.bluez.agent",
                    List.of(
                            "gatt",
                            "loop",
                            "radio",
                            "radio.bluez.dbus",
                            "radio.bluez.client",
                            "radio.bluez.connection",
                            "radio.bluez.objects")),
            Map.entry(
                    "radio.bluez.peripheral",
                    List.of("gatt", "radio", "radio.bluez.dbus", "radio.bluez.client", "radio.bluez.objects")),
            Map.entry("radio.sim", List.of("gatt", "loop", "radio", "devicefile")),
            Map.entry("events", List.of("gatt", "loop", "json", "codec")),
            Map.entry("device", List.of("gatt", "loop", "memory", "radio", "events", "codec")),
            Map.entry(
                    "peripheral",
                    List.of("gatt", "loop", "memory", "radio", "events", "codec", "yaml", "devicefile", "device")),
            Map.entry("store", List.of("gatt", "json", "device", "peripheral")),
            Map.entry("access", List.of("gatt", "loop", "memory", "events", "device")),
            Map.entry("web", List.of("gatt", "json", "memory", "codec", "access", "events", "device", "peripheral")),
            Map.entry("logging", List.of()),
            Map.entry("ops", List.of("gatt", "loop", "memory", "logging", "access", "events", "device", "peripheral")),
            Map.entry("cli", List.of("gatt", "cli.model", "cli.client", "cli.terminal", "cli.text", "cli.command")),
            Map.entry("cli.model", List.of("gatt")),
            Map.entry("cli.client", List.of("gatt", "cli.model")),
            Map.entry("cli.terminal", List.of("gatt", "cli.model")),
            Map.entry("cli.text", List.of("gatt", "cli.model", "cli.terminal")),
            Map.entry("cli.doctor", List.of("gatt", "radio.bluez", "cli.model")),
            Map.entry(
                    "cli.command",
                    List.of("gatt", "cli.model", "cli.client", "cli.terminal", "cli.text", "cli.doctor")));

    @Test
    void packagesDependInOneDirection() {
        var layers = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("wiring")
                .definedBy("io.gattway");
        MAY_USE.keySet().forEach(name -> layers.layer(name).definedBy("io.gattway." + name));
        MAY_USE.forEach((name, allowed) -> {
            if (allowed.isEmpty()) {
                layers.whereLayer(name).mayNotAccessAnyLayer();
            } else {
                layers.whereLayer(name).mayOnlyAccessLayers(allowed.toArray(String[]::new));
            }
        });
        layers.check(SOURCE);
    }

    @Test
    void plainValuesNeedOnlyTheJdk() {
        classes()
                .that()
                .resideInAPackage("io.gattway.gatt")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("io.gattway.gatt", "java..", "org.jspecify..")
                .check(SOURCE);
    }

    @Test
    void theCommandLineNeedsNoServer() {
        classes()
                .that()
                .resideInAPackage("io.gattway.cli..")
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage(
                                "io.gattway.cli..",
                                "io.gattway.gatt",
                                "java..",
                                "javax.net.ssl",
                                "org.jspecify..",
                                "picocli",
                                "tools.jackson..")
                        .or(belongToAnyOf(BusProbe.class, BusReport.class)))
                .check(SOURCE);
    }

    @Test
    void dbusEndsInTheBluezPackage() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.gattway.radio.bluez..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.freedesktop..")
                .check(SOURCE);
    }
}
