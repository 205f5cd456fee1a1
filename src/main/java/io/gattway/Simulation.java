package io.gattway;

import io.gattway.codec.Profile;
import io.gattway.devicefile.DeviceFile;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import io.gattway.radio.sim.SimulatedAdapter;
import io.gattway.radio.sim.SimulatedRadio;
import io.gattway.yaml.UserFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** Builds the simulated radio from device files. */
final class Simulation {

    private static final Logger log = LoggerFactory.getLogger(Simulation.class);

    private static final long FIRST_ADAPTER_ADDRESS = 0x02_00_00_00_00_01L;

    private Simulation() {}

    static SimulatedRadio create(Loop loop, Settings.Simulator settings) {
        var radio = new SimulatedRadio(loop);
        for (int number = 0; number < settings.adapters(); number++) {
            SimulatedAdapter adapter = radio.plugIn("sim" + number, new DeviceAddress(FIRST_ADAPTER_ADDRESS + number));
            if (settings.maxLinks() > 0) {
                adapter.limitLinks(settings.maxLinks());
            }
        }
        List<DeviceFile> devices = settings.devices().isEmpty()
                ? resources("demo/*.yaml", DeviceFile::parse)
                : UserFiles.at("gattway.simulator.devices", settings.devices(), UserFiles.YAML).stream()
                        .map(file -> DeviceFile.parse(file.toString(), UserFiles.read(file)))
                        .toList();
        devices.forEach(radio::add);
        log.info("Serving {} simulated devices. No real device is used.", devices.size());
        return radio;
    }

    /** Those that come with the demo's devices. */
    static List<Profile> profilesFor(Settings settings) {
        return settings.radio() == Settings.RadioKind.SIMULATED
                        && settings.simulator().devices().isEmpty()
                ? resources("demo/profiles/*.yaml", Profile::parse)
                : List.of();
    }

    private static <T> List<T> resources(String pattern, BiFunction<String, byte[], T> parser) {
        try {
            List<T> parsed = new ArrayList<>();
            for (Resource file : new PathMatchingResourcePatternResolver().getResources("classpath:" + pattern)) {
                parsed.add(parser.apply(file.getDescription(), file.getContentAsByteArray()));
            }
            return parsed;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
