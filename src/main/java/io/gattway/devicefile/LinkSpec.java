package io.gattway.devicefile;

import io.gattway.gatt.Att;
import io.gattway.gatt.Phy;
import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import io.gattway.yaml.YamlNode.Fields;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a simulated device allows below GATT.
 *
 * @param minInterval it raises a shorter one to this
 * @param echoes by PSM, the longest packet of each channel on which it sends back what it gets
 */
public record LinkSpec(Duration minInterval, Set<Phy> phys, Map<Integer, Integer> echoes) {

    public static final LinkSpec DEFAULT = new LinkSpec(Duration.ZERO, Set.of(Phy.values()), Map.of());

    private static final int DEFAULT_MTU = 512;

    static LinkSpec parse(Fields file) {
        Fields link = file.find("link")
                .map(node -> node.fields("minInterval", "phys"))
                .orElse(new Fields(file.owner(), Map.of()));
        Map<Integer, Integer> echoes = new HashMap<>();
        for (YamlNode item : file.items("channels")) {
            Fields channel = item.fields("psm", "mtu");
            int psm = channel.require("psm").as(text -> Text.parseInt(text, 1, 0xff));
            if (echoes.put(psm, channel.number("mtu", Att.MIN_MTU, 0xffff).orElse(DEFAULT_MTU)) != null) {
                throw item.error("The PSM " + psm + " is given twice.");
            }
        }
        return new LinkSpec(
                link.get("minInterval", Text::parseDuration).orElse(Duration.ZERO),
                link.find("phys").isEmpty()
                        ? DEFAULT.phys
                        : Stream.concat(
                                        Stream.of(Phy.LE_1M),
                                        link.items("phys").stream().map(phy -> phy.as(Phy::parse)))
                                .collect(Collectors.toUnmodifiableSet()),
                Map.copyOf(echoes));
    }
}
