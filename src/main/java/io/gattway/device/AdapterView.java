package io.gattway.device;

import static java.util.function.Predicate.not;

import io.gattway.gatt.Ability;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Text;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An adapter as clients see it. */
@Schema(
        name = "Adapter",
        examples =
                "{name: hci0, address: '00:1A:7D:DA:71:13', powered: true, scanning: false, connections: 1, fault: null, simulated: false, abilities: [rssi, parameters, phy, channels], remedies: {}}")
public record AdapterView(
        String name,
        DeviceAddress address,
        boolean powered,
        boolean scanning,
        int connections,

        @Schema(description = "Why it cannot scan.") @Nullable
        String fault,

        @Schema(description = "Whether it and its devices are made up.")
        boolean simulated,

        @Schema(description = "What it can do beyond GATT. Only /adapters tells.") @Nullable
        List<Ability> abilities,

        @Schema(description = "For each ability that it lacks: why, and what to do.") @Nullable
        Map<String, String> remedies) {

    public AdapterView(
            String name,
            DeviceAddress address,
            boolean powered,
            boolean scanning,
            int connections,
            @Nullable String fault,
            boolean simulated) {
        this(name, address, powered, scanning, connections, fault, simulated, null, null);
    }

    AdapterView lacking(Map<Ability, String> missing) {
        Map<String, String> named = new TreeMap<>();
        missing.forEach((ability, remedy) -> named.put(Text.of(ability), remedy));
        List<Ability> able =
                Stream.of(Ability.values()).filter(not(missing::containsKey)).toList();
        return new AdapterView(name, address, powered, scanning, connections, fault, simulated, able, named);
    }
}
