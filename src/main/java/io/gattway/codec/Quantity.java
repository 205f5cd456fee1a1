package io.gattway.codec;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a field's name stands for in everything that the gateway decodes by itself. It is not offered to users.
 *
 * @param possible what nature allows, which is wider than any one sensor's range
 */
public record Quantity(String unit, Range possible) {

    /** Each line has a unit, the bounds, and the names. */
    private static final String TABLE = """
            °C -273.15 2000 temperature temperatureProbe dewPoint windChill heatIndex
            % 0 100 battery humidity moisture position spo2 spo2Fast spo2Slow pulseAmplitudeIndex
            % 0 100 bodyFat musclePercentage pedalBalance leftPedalBalance
            ° 0 360 direction maxAngle minAngle topDeadSpotAngle bottomDeadSpotAngle
            Pa 0 1000000000 pressure
            V -100000 100000 voltage
            A -10000 10000 current
            W -100000000 100000000 power
            ppm 0 1000000 co2
            µg/m³ 0 100000 pm1 pm25 pm4 pm10
            µg/m³ 0 10000000 nonMethaneVoc
            mg/m³ 0 1000 formaldehyde
            lx 0 1000000 illuminance
            µS/cm 0 1000000 conductivity
            Bq/m³ 0 1000000 radonConcentration
            m 0 100 tankLevel
            kg 0 2000 weight
            Ω 0 100000 impedance
            1/min 0 1000 heartRate pulseRate pulseRateFast pulseRateSlow
            mmHg 0 1000 systolic diastolic meanArterialPressure cuffPressure
            mmol/L 0 500000 glucose
            mg/dL 0 9000000 glucoseMgPerDl
            """;

    private static final Map<String, Quantity> BY_NAME = new HashMap<>();

    static {
        TABLE.lines().map(line -> List.of(line.split(" ", -1))).forEach(words -> {
            var quantity =
                    new Quantity(words.get(0), new Range(new BigDecimal(words.get(1)), new BigDecimal(words.get(2))));
            words.subList(3, words.size()).forEach(name -> BY_NAME.put(name, quantity));
        });
    }

    /** A name with a number after it, such as {@code temperatureProbe2}, is one more of its kind. */
    public static Optional<Quantity> named(String name) {
        int end = name.length();
        while (end > 1 && !BY_NAME.containsKey(name.substring(0, end)) && Character.isDigit(name.charAt(end - 1))) {
            end--;
        }
        return Optional.ofNullable(BY_NAME.get(name.substring(0, end)));
    }
}
