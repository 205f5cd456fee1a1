package io.gattway;

import io.gattway.devicefile.DeviceFile;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.radio.sim.SimulatedRadio;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.io.FileSystemResource;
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
            radio.plugIn("sim" + number, new DeviceAddress(FIRST_ADAPTER_ADDRESS + number));
        }
        try {
            List<Resource> files = filesAt(settings.devices());
            for (Resource file : files) {
                String source = file instanceof FileSystemResource onDisk ? onDisk.getPath() : file.getDescription();
                radio.add(DeviceFile.parse(source, file.getContentAsByteArray()));
            }
            log.info("Serving {} simulated devices. No real device is used.", files.size());
        } catch (IOException e) {
            throw GattException.invalid("A device file cannot be read: " + e);
        }
        return radio;
    }

    private static List<Resource> filesAt(List<String> locations) throws IOException {
        if (locations.isEmpty()) {
            return List.of(new PathMatchingResourcePatternResolver().getResources("classpath:demo/*.yaml"));
        }
        List<Resource> files = new ArrayList<>();
        for (String location : locations) {
            try (Stream<Path> found = Files.isDirectory(Path.of(location))
                    ? Files.list(Path.of(location)).filter(Simulation::isYaml)
                    : Stream.of(Path.of(location))) {
                List<Path> paths = found.sorted().toList();
                if (paths.isEmpty() || !Files.exists(paths.get(0))) {
                    throw GattException.invalid(
                            "gattway.simulator.devices: There is no device file at " + location + ".");
                }
                paths.forEach(path -> files.add(new FileSystemResource(path)));
            }
        }
        return files;
    }

    // Editors and macOS leave hidden files with the same ending beside the real ones.
    private static boolean isYaml(Path file) {
        return file.getFileName().toString().matches("(?i)[^.].*\\.ya?ml");
    }
}
