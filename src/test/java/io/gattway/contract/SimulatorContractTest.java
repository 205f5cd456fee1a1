package io.gattway.contract;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.radio.Radio;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.radio.sim.SimulatedRadio;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SimulatorContractTest implements Contract {

    private RunningGateway gateway;
    private SimulatedDevice twins;

    @BeforeAll
    void start() {
        gateway = new RunningGateway(Stream.concat(
                        Stream.concat(SETTINGS.stream(), moreSettings().stream()),
                        Stream.of(
                                "--gattway.radio=simulated",
                                "--gattway.simulator.devices=src/test/resources/twins.yaml"))
                .toArray(String[]::new));
        twins = ((SimulatedRadio) gateway.bean(Radio.class)).device(DeviceAddress.parse(Twins.ADDRESS));
        twins.onRequest(request -> {
            byte[] value = request.value().toArray();
            if (request.attribute().path().equals(Twins.COUNT_TO)) {
                Twins.counting(value[0] & 0xff)
                        .forEach(hex -> twins.send("characteristics/" + Twins.uuid(0x21), Bytes.parseHex(hex)));
            } else if (request.attribute().path().equals(Twins.QUESTION)) {
                String reversed = IntStream.range(0, value.length)
                        .mapToObj(i -> "%02x".formatted(value[value.length - 1 - i]))
                        .collect(Collectors.joining());
                twins.send("characteristics/" + Twins.uuid(0x24), Bytes.parseHex(reversed));
            }
        });
    }

    List<String> moreSettings() {
        return List.of();
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    @Override
    public Client client() {
        return gateway.client();
    }

    @Override
    public void eraseDevicesKeys() {
        twins.loseKeys();
    }
}
