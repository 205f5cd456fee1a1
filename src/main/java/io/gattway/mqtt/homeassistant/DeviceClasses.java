package io.gattway.mqtt.homeassistant;

import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.FieldSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Home Assistant's device class for each field. It rejects a class whose unit does not suit it, so the unit must fit too. */
final class DeviceClasses {

    /**
     * Each line has a class, its state class, a pattern of field names, and units. The first line that fits wins. Classes
     * that are newer than device-based discovery (2024.11), such as pm4 and radon, are left out.
     */
    private static final String NUMBERS = """
            temperature measurement .* °C °F K
            battery measurement battery %
            humidity measurement .*[hH]umidity %
            moisture measurement moisture %
            pressure measurement .* Pa hPa kPa bar mbar psi
            voltage measurement .* V mV
            current measurement .* A mA
            power measurement .* W kW
            apparent_power measurement .* VA
            energy total_increasing energy|yield.* Wh kWh
            gas total_increasing gas m³
            water total_increasing water L m³
            volume_storage measurement .*[vV]olume L mL m³
            volume_flow_rate measurement .* m³/h L/min
            illuminance measurement .* lx
            irradiance measurement .* W/m²
            carbon_dioxide measurement co2 ppm
            pm1 measurement pm1 µg/m³
            pm25 measurement pm25 µg/m³
            pm10 measurement pm10 µg/m³
            volatile_organic_compounds measurement tvoc|nonMethaneVoc µg/m³
            volatile_organic_compounds_parts measurement vocConcentration ppm ppb
            conductivity measurement .* µS/cm
            weight measurement .* kg g lb
            precipitation total precipitation|rainfall mm
            distance measurement .* m cm mm km
            wind_speed measurement .*[wW]indSpeed m/s km/h
            speed measurement .* m/s km/h
            duration measurement .* ms s min h
            frequency measurement .* Hz kHz
            sound_pressure measurement noise dB
            signal_strength measurement .* dBm
            """;

    private static final Map<String, String> FLAGS = Map.ofEntries(
            Map.entry("batteryLow", "battery"),
            Map.entry("charging", "battery_charging"),
            Map.entry("carbonMonoxide", "carbon_monoxide"),
            Map.entry("cold", "cold"),
            Map.entry("connected", "connectivity"),
            Map.entry("doorOpen", "door"),
            Map.entry("garageDoorOpen", "garage_door"),
            Map.entry("gasDetected", "gas"),
            Map.entry("hot", "heat"),
            Map.entry("leftOpen", "problem"),
            Map.entry("light", "light"),
            Map.entry("motion", "motion"),
            Map.entry("moving", "moving"),
            Map.entry("occupied", "occupancy"),
            Map.entry("open", "opening"),
            Map.entry("overloaded", "problem"),
            Map.entry("pluggedIn", "plug"),
            Map.entry("powerOn", "power"),
            Map.entry("present", "presence"),
            Map.entry("problem", "problem"),
            Map.entry("running", "running"),
            Map.entry("safe", "safety"),
            Map.entry("smoke", "smoke"),
            Map.entry("sound", "sound"),
            Map.entry("tampered", "tamper"),
            Map.entry("unlocked", "lock"),
            Map.entry("vibration", "vibration"),
            Map.entry("wet", "moisture"),
            Map.entry("windowOpen", "window"));

    private static final Map<String, String> EVENTS = Map.of("button", "button", "motion", "motion");

    record Numeric(String deviceClass, String stateClass, Pattern names, List<String> units) {}

    private static final List<Numeric> NUMERIC = NUMBERS.lines()
            .map(line -> List.of(line.split(" ", -1)))
            .map(words -> new Numeric(
                    words.get(0), words.get(1), Pattern.compile(words.get(2)), words.subList(3, words.size())))
            .toList();

    private DeviceClasses() {}

    static Optional<Numeric> ofNumber(FieldInfo field) {
        String kind = field.name().matches("co2|pm\\d+") ? field.name() : FieldSource.kindOf(field.name());
        return NUMERIC.stream()
                .filter(row -> field.unit() != null && row.units().contains(field.unit()))
                .filter(row -> row.names().matcher(kind).matches())
                .findFirst();
    }

    static Optional<String> ofFlag(FieldInfo field) {
        return Optional.ofNullable(FLAGS.get(FieldSource.kindOf(field.name())));
    }

    static Optional<String> ofEvent(FieldInfo field) {
        return Optional.ofNullable(EVENTS.get(FieldSource.kindOf(field.name())));
    }
}
