package io.gattway;

import io.gattway.access.AccessSettings;
import io.gattway.device.Extensions;
import io.gattway.device.Gateway;
import io.gattway.device.Storage;
import io.gattway.device.Telemetry;
import io.gattway.events.StreamSettings;
import io.gattway.firmware.FirmwareSettings;
import io.gattway.firmware.UpdateStore;
import io.gattway.fleet.FleetConfiguration;
import io.gattway.fleet.FleetSettings;
import io.gattway.fleet.settings.LedgerStore;
import io.gattway.loop.Loop;
import io.gattway.memory.MemoryBudget;
import io.gattway.mqtt.MqttConfiguration;
import io.gattway.mqtt.MqttSettings;
import io.gattway.mqtt.state.PublishedStore;
import io.gattway.peripheral.Peripherals;
import io.gattway.profiles.ProfileFiles;
import io.gattway.radio.Radio;
import io.gattway.radio.bluez.BluezRadio;
import io.gattway.spool.Spool;
import io.gattway.store.FileStorage;
import io.gattway.store.FleetFile;
import io.gattway.store.UpdatesFile;
import io.gattway.web.HttpSettings;
import java.util.Random;
import java.util.function.Supplier;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.info.BuildProperties;
import org.springframework.boot.web.server.autoconfigure.ServerProperties;
import org.springframework.boot.webflux.autoconfigure.WebFluxProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.http.client.ReactorResourceFactory;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.netty.resources.LoopResources;

/** Builds the gateway from the settings that {@link Preparation} has bound. */
@Configuration(proxyBeanMethods = false)
class Wiring {

    @Bean
    AccessSettings accessSettings(Settings settings) {
        return settings.access();
    }

    @Bean(destroyMethod = "dispose")
    Scheduler clock() {
        return Schedulers.newSingle("gattway-timer", true);
    }

    @Bean
    Loop loop(Scheduler clock) {
        return new Loop(clock, new Random());
    }

    /** One thread serves the clients and the bus. All state is under one lock anyway, and each hand-over costs a wake-up. */
    @Bean(destroyMethod = "dispose")
    LoopResources ioThread() {
        return LoopResources.create("gattway-io", 1, true);
    }

    @Bean
    ReactorResourceFactory serverResources(LoopResources ioThread) {
        var resources = new ReactorResourceFactory();
        resources.setUseGlobalResources(false);
        resources.setLoopResources(ioThread);
        return resources;
    }

    /** There is no fallback: a gateway that answered with made-up values would be worse than one that is down. */
    @Bean
    Radio radio(Loop loop, Settings settings, LoopResources ioThread) {
        return switch (settings.radio()) {
            case BLUEZ ->
                new BluezRadio(
                        loop,
                        ioThread.onServer(LoopResources.DEFAULT_NATIVE).next(),
                        settings.bus(),
                        settings.agent(),
                        settings.control().enabled());
            case SIMULATED -> Simulation.create(loop, settings.simulator());
        };
    }

    @Bean
    Plugins plugins() {
        return new Plugins();
    }

    @Bean
    ProfileFiles profileFiles(Settings settings) {
        return new ProfileFiles(settings.profiles(), Simulation.profilesFor(settings));
    }

    @Bean
    Extensions extensions(ProfileFiles files, Plugins plugins) {
        return plugins.with(files.profiles());
    }

    @Bean
    DataDirectory dataDirectory(Settings settings, ConfigurableEnvironment environment) {
        return DataDirectory.claim(settings.dataDir(), environment.getRequiredProperty("server.port"));
    }

    @Bean
    FileStorage storage(DataDirectory directory) {
        return new FileStorage(directory.path());
    }

    @Bean
    MemoryBudget memoryBudget(Settings settings) {
        return MemoryBudget.of(settings.memory());
    }

    @Bean
    Gateway gateway(
            Loop loop,
            Radio radio,
            Storage storage,
            Extensions extensions,
            Settings settings,
            Telemetry telemetry,
            MemoryBudget memory) {
        return new Gateway(loop, radio, storage, extensions, settings.gateway(), telemetry, memory);
    }

    @Bean
    Peripherals peripherals(Gateway gateway, FileStorage storage) {
        return new Peripherals(gateway.premises(), storage.peripherals());
    }

    /** This comes once both roles exist, and before the server takes calls. */
    @Bean
    SmartInitializingSingleton startGateway(Gateway gateway, Plugins plugins, ApplicationContext context) {
        return () -> {
            plugins.collectFrom(context);
            gateway.start().block();
        };
    }

    @Bean
    ReadyLine readyLine(
            ObjectProvider<BuildProperties> build,
            Settings settings,
            ServerProperties server,
            WebFluxProperties webFlux) {
        return new ReadyLine(build.getIfAvailable(), settings.radio(), server, webFlux);
    }

    /** This comes before the server's graceful shutdown, which would wait for open streams. */
    @Bean
    ApplicationListener<ContextClosedEvent> stopGateway(Gateway gateway) {
        return closed -> gateway.stop().block();
    }

    @Bean
    HttpSettings httpSettings(Settings settings) {
        return settings.http();
    }

    @Bean
    MqttSettings mqttSettings(Settings settings) {
        return settings.mqtt();
    }

    @Bean
    FleetSettings fleetSettings(Settings settings) {
        return settings.fleet();
    }

    @Bean
    FirmwareSettings firmwareSettings(Settings settings) {
        return settings.firmware();
    }

    /** Its files are not written by the disk's one thread, where hashing a large one would hold up the settings. */
    @Bean
    Spool spool(DataDirectory directory, FirmwareSettings firmware, MemoryBudget memory) {
        return new Spool(
                directory.path(),
                firmware.limits(),
                memory.calls(),
                task -> Schedulers.boundedElastic().schedule(task));
    }

    @Bean
    Supplier<UpdateStore> updateStore(FileStorage storage) {
        return () -> UpdatesFile.in(storage);
    }

    @Bean
    StreamSettings streamSettings(Settings settings) {
        return settings.streams();
    }

    /** It is apart, so that a gateway with no broker does not load these classes. */
    @Configuration(proxyBeanMethods = false)
    @Conditional(MqttConfiguration.HasBroker.class)
    static class WithBroker {

        @Bean
        PublishedStore publishedStore(FileStorage storage) {
            return storage.published();
        }
    }

    /** It is apart, so that a gateway in no fleet does not load these classes. */
    @Configuration(proxyBeanMethods = false)
    @Conditional(FleetConfiguration.HasServer.class)
    static class InFleet {

        @Bean
        LedgerStore ledgerStore(FileStorage storage) {
            return FleetFile.in(storage);
        }
    }
}
