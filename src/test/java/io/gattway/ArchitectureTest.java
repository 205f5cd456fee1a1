package io.gattway;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.gattway.device.Adapters;
import io.gattway.device.Attributes;
import io.gattway.device.Channels;
import io.gattway.device.Conversations;
import io.gattway.device.DeviceObservation;
import io.gattway.device.Devices;
import io.gattway.device.Gateway;
import io.gattway.device.LinkControl;
import io.gattway.device.Pairing;
import io.gattway.device.Premises;
import io.gattway.device.SettingsReplica;
import io.gattway.device.Streams;
import io.gattway.profiles.ProfileFile;
import io.gattway.radio.bluez.BusProbe;
import io.gattway.radio.bluez.BusReport;
import io.gattway.web.Api;
import io.gattway.web.ApiRequest;
import io.gattway.web.Route;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {

    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.gattway");

    private static final Class<?>[] ENTRY_POINTS = {
        Gateway.class,
        Adapters.class,
        Attributes.class,
        Channels.class,
        Conversations.class,
        Devices.class,
        DeviceObservation.class,
        LinkControl.class,
        SettingsReplica.class,
        Pairing.class,
        Premises.class,
        Streams.class,
        Api.class,
        ApiRequest.class,
        Route.class
    };

    /** Each package, and those that it may use. A leading dot names a sibling, and a star all packages at that place. */
    private static final String MAY_USE = """
            gatt:
            json: gatt
            loop: gatt
            memory: gatt
            yaml: gatt
            spool: gatt memory
            codec: gatt json yaml codec.*
            codec.standard: gatt codec
            codec.cipher: gatt codec
            codec.expression: gatt codec
            codec.layout: gatt codec .cipher .expression
            codec.field: gatt json codec .layout .standard
            codec.profile: gatt yaml codec .cipher .expression .layout
            devicefile: gatt yaml
            radio: gatt
            radio.bluez: gatt loop radio radio.bluez.*
            radio.bluez.sockets: gatt loop radio
            radio.bluez.dbus: gatt loop
            radio.bluez.client: gatt radio .dbus
            radio.bluez.adapter: gatt loop radio .dbus .client
            radio.bluez.link: gatt loop radio .dbus .client
            radio.bluez.connection: gatt loop radio .dbus .client .link
            radio.bluez.objects: gatt radio .dbus .client .adapter .link .connection
            radio.bluez.agent: gatt loop radio .dbus .client .connection .objects
            radio.bluez.peripheral: gatt radio .dbus .client .objects
            radio.sim: gatt loop radio devicefile radio.sim.update
            radio.sim.update: gatt devicefile
            events: gatt loop json codec
            device.adapter: gatt loop radio events device
            device.scan: gatt loop radio events codec codec.cipher codec.field codec.layout codec.profile device .adapter
            device.control: gatt loop radio device
            device.link: gatt loop radio device .adapter .scan
            device.queue: gatt loop memory radio codec device .link
            device.value: gatt loop radio codec codec.layout codec.profile device .queue
            device.subscription: gatt loop radio events codec codec.layout device .link .queue .value
            device.operation: gatt loop radio events codec codec.field codec.layout device .control .link .queue .value .subscription
            device.pairing: gatt loop radio events device .queue
            device.settings: gatt loop memory events codec device .link .queue .subscription
            device.registry: gatt loop radio events codec codec.* device .*
            device: gatt json yaml loop memory radio events codec codec.cipher codec.field codec.layout codec.profile device.*
            peripheral: gatt loop memory radio events codec yaml devicefile device
            store: gatt json codec.field codec.layout device peripheral mqtt.state fleet.settings events firmware firmware.procedure
            profiles: gatt yaml codec codec.layout codec.profile device access calls
            access: gatt loop memory events device
            logging:
            calls: gatt json memory spool codec access events device peripheral
            firmware.file: gatt json spool
            firmware.procedure: gatt loop events
            firmware.smp: gatt loop events device .file .procedure
            firmware.nordic: gatt loop events device .file .procedure
            firmware: gatt json loop spool events access device calls firmware.*
            web.request: gatt json memory spool web
            web.response: gatt json web
            web.connection: gatt json memory web .response
            web.stream: gatt json memory events device web .request .response
            web.rpc: gatt json memory access events calls web .request .response
            web.pages: gatt
            web.openapi: gatt access events device calls .response
            web: gatt json memory spool access events device peripheral calls web.*
            upstream: gatt access
            publishing: gatt memory events codec.field device
            mqtt.broker: gatt loop memory events
            mqtt.client: gatt upstream .broker
            mqtt.state: gatt json loop memory codec.field codec.layout device publishing .broker
            mqtt.homeassistant: gatt json loop memory codec.field codec.layout .broker .state
            mqtt.request: gatt json loop memory codec.field codec.layout access device web web.rpc .broker
            mqtt: gatt json loop memory codec.field events access device publishing calls web.rpc upstream mqtt.*
            fleet.messaging: gatt json
            fleet.nats: gatt upstream .messaging
            fleet.members: gatt loop device .messaging
            fleet.leases: gatt loop .messaging .members
            fleet.pipes: gatt loop memory .messaging .members
            fleet.settings: gatt json loop device .messaging .members
            fleet.sightings: gatt json loop memory access events device calls .messaging .members
            fleet.owners: gatt loop device .messaging .members .leases
            fleet.streams: gatt loop memory events device calls .messaging .members .pipes .sightings
            fleet.carrying: gatt json loop memory spool access events device calls .messaging .members .leases .pipes .sightings .owners .streams
            fleet.reports: gatt json loop memory codec.cipher codec.field device publishing .messaging .members .leases .pipes
            fleet: gatt loop memory spool access events device publishing calls upstream fleet.*
            ops: gatt loop memory logging access events device peripheral
            management: gatt
            cli: gatt cli.model cli.client cli.terminal cli.text cli.command cli.command.*
            cli.model: gatt
            cli.client: gatt .model
            cli.terminal: gatt .model
            cli.text: gatt .model .terminal
            cli.doctor: gatt radio.bluez .model
            cli.command: gatt .model .client .terminal .text
            cli.command.device: gatt cli.model cli.client cli.terminal cli.text cli.command
            cli.command.value: gatt cli.model cli.client cli.terminal cli.text cli.command
            cli.command.channel: gatt cli.model cli.client cli.terminal cli.command
            cli.command.firmware: gatt cli.model cli.client cli.terminal cli.text cli.command
            cli.command.settings: gatt cli.model cli.client cli.terminal cli.text cli.command
            cli.command.peripheral: gatt cli.model cli.client cli.terminal cli.text cli.command
            cli.command.gateway: gatt profiles cli.model cli.client cli.terminal cli.text cli.doctor cli.command
            cli.command.help: gatt cli.model cli.client cli.terminal cli.command
            """;

    @Test
    void packagesDependInOneDirection() {
        var layers = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("wiring")
                .definedBy("io.gattway");
        Map<String, List<String>> rules = new LinkedHashMap<>();
        MAY_USE.lines()
                .map(line -> List.of(line.split(":? +|:", 0)))
                .forEach(words -> rules.put(words.get(0), words.subList(1, words.size())));
        rules.keySet().forEach(name -> layers.layer(name).definedBy("io.gattway." + name));
        rules.forEach((name, given) -> {
            String parent = name.substring(0, Math.max(0, name.lastIndexOf('.')));
            String[] allowed = rules.keySet().stream()
                    .filter(other -> given.stream()
                            .map(word -> word.startsWith(".") ? parent + word : word)
                            .anyMatch(word -> other.matches(word.replace("*", "\\w+"))))
                    .toArray(String[]::new);
            if (allowed.length == 0) {
                layers.whereLayer(name).mayNotAccessAnyLayer();
            } else {
                layers.whereLayer(name).mayOnlyAccessLayers(allowed);
            }
        });
        layers.check(SOURCE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "io.gattway.(*)..",
                "io.gattway.device.(*)",
                "io.gattway.web.(*)",
                "io.gattway.codec.(*)",
                "io.gattway.mqtt.(*)",
                "io.gattway.fleet.(*)",
                "io.gattway.cli.(*)",
                "io.gattway.firmware.(*)",
                "io.gattway.radio.bluez.(*)"
            })
    void packagesFormNoCycle(String packages) {
        slices().matching(packages).should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void thePartsOfDeviceAndWebUseTheirParentsValuesAndNotItsEntryPoints() {
        noClasses()
                .that()
                .resideInAnyPackage("io.gattway.device.*", "io.gattway.web.*")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(ENTRY_POINTS)
                .check(SOURCE);
    }

    /** With the rule above, this keeps a cycle from running through a parent. */
    @Test
    void thoseValuesUseNeitherThePartsNorTheEntryPoints() {
        noClasses()
                .that()
                .resideInAnyPackage("io.gattway.device", "io.gattway.web")
                .and()
                .arePublic()
                .and()
                .doNotBelongToAnyOf(ENTRY_POINTS)
                .should()
                .dependOnClassesThat(resideInAnyPackage("io.gattway.device.*", "io.gattway.web.*")
                        .or(belongToAnyOf(ENTRY_POINTS)))
                .check(SOURCE);
    }

    @Test
    void callsKnowNoTransport() {
        noClasses()
                .that()
                .resideInAPackage("io.gattway.calls")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.springframework.http..", "io.netty..", "reactor.netty..")
                .check(SOURCE);
    }

    @Test
    void plainValuesNeedOnlyTheJdkAndAnnotations() {
        classes()
                .that()
                .resideInAPackage("io.gattway.gatt")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("io.gattway.gatt", "java..", "org.jspecify..", "io.swagger.v3.oas.annotations..")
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
                        .or(belongToAnyOf(BusProbe.class, BusReport.class, ProfileFile.class)))
                .check(SOURCE);
    }

    @Test
    void theMqttLibraryEndsInItsClientPackage() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.gattway.mqtt.client")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("com.hivemq..", "io.reactivex..")
                .check(SOURCE);
    }

    @Test
    void theNatsLibraryEndsInItsPackage() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.gattway.fleet.nats")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.nats..")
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
