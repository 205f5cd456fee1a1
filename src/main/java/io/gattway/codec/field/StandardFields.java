package io.gattway.codec.field;

import io.gattway.codec.Quantity;
import io.gattway.codec.layout.Field;
import io.gattway.codec.standard.BtHome;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Describes the fields of the standard characteristics, BTHome and the beacons. */
final class StandardFields {

    /** Each line has a unit and its names. {@link Quantity} has the names that profiles share with the standards. */
    private static final String TABLE = """
            m distance height elevation ascent descent strideLength
            mm precipitation rainfall
            s duration elapsedTime remainingTime uptime pace averagePace crankEventTime wheelEventTime
            m/s speed averageSpeed windSpeed apparentWindSpeed
            m/s² acceleration
            ° rotation rampAngle windDirection apparentWindDirection magneticDeclination
            °/s gyroscope
            rpm rotationalSpeed
            1/min cadence averageCadence stepRate averageStepRate strokeRate averageStrokeRate
            kg mass muscleMass fatFreeMass softLeanMass bodyWaterMass
            N beltForce maxForce minForce
            N·m maxTorque minTorque accumulatedCrankTorque accumulatedWheelTorque
            W averagePower
            W/m² irradiance
            kWh energy
            kJ energyExpended accumulatedEnergy basalMetabolism
            kJ/h energyPerHour
            kJ/min energyPerMinute
            L volume storedVolume water
            m³ gas
            m³/h flowRate
            µg/m³ tvoc
            ppm vocConcentration
            % inclination
            dB noise
            dBm txPower measuredPower
            """;

    private static final Map<String, String> UNITS = new HashMap<>();

    static {
        TABLE.lines()
                .map(line -> List.of(line.split(" ", -1)))
                .forEach(words -> words.subList(1, words.size()).forEach(name -> UNITS.put(name, words.get(0))));
    }

    private StandardFields() {}

    static FieldInfo describe(String name, Object value) {
        String kind = FieldSource.kindOf(name);
        Field.Type type = FieldSource.typeOf(value);
        return new FieldInfo(
                name,
                type,
                FieldSource.roleOf(name, BtHome.isEvent(name)),
                type == Field.Type.NUMBER
                        ? Quantity.named(name).map(Quantity::unit).orElse(UNITS.get(kind))
                        : null,
                List.copyOf(BtHome.wordsOf(kind)),
                null);
    }
}
