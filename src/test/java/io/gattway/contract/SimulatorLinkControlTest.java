package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.devicefile.DeviceFile;
import io.gattway.gatt.LinkParameters;
import io.gattway.radio.Radio;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.radio.sim.SimulatedRadio;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SimulatorLinkControlTest implements LinkControlContract {

    private static final String ADAPTER = "sim0";

    private final AtomicInteger devices = new AtomicInteger();
    private RunningGateway gateway;

    @BeforeAll
    void start() {
        gateway = new RunningGateway(Stream.concat(SETTINGS.stream(), Stream.of("--gattway.radio=simulated"))
                .toArray(String[]::new));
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
    public FarEnd newDevice() {
        return add("");
    }

    @Override
    public FarEnd newModestDevice() {
        return add("link: {minInterval: 30ms, phys: [le-1m]}");
    }

    private FarEnd add(String more) {
        String file = """
                address: C0:00:00:00:00:%02X
                mtu: 247
                latency: 5ms
                channels: [{psm: 128, mtu: 512}]
                services: [{uuid: fff0, characteristics: [{uuid: fff1, properties: [read, write]}]}]
                %s
                """.formatted(devices.incrementAndGet(), more);
        var radio = (SimulatedRadio) gateway.bean(Radio.class);
        return new SimulatedEnd(radio.add(DeviceFile.parse("a test", file.getBytes(UTF_8))));
    }

    @Override
    public String adapter() {
        return ADAPTER;
    }

    @Override
    public String hostingAdapter() {
        return ADAPTER;
    }

    /** The simulator keeps no history, so the interval is noted at each request and at each look. */
    private static final class SimulatedEnd implements FarEnd {

        private final SimulatedDevice device;
        private final List<Double> intervals = new CopyOnWriteArrayList<>();

        SimulatedEnd(SimulatedDevice device) {
            this.device = device;
            device.onRequest(request -> noteInterval());
        }

        private void noteInterval() {
            device.linkParameters()
                    .map(LinkParameters::intervalMillis)
                    .filter(now -> intervals.isEmpty() || !now.equals(intervals.get(intervals.size() - 1)))
                    .ifPresent(intervals::add);
        }

        @Override
        public String address() {
            return device.address().toString();
        }

        @Override
        public void setSignal(int rssi) {
            device.setSignal(ADAPTER, rssi);
        }

        @Override
        public boolean isLinked() {
            return device.isConnected();
        }

        @Override
        public void dropLink() {
            device.dropLink();
        }

        @Override
        public void closeChannels() {
            device.closeChannels();
        }

        @Override
        public List<Double> intervals() {
            noteInterval();
            return List.copyOf(intervals);
        }

        @Override
        public String parameters() {
            return device.linkParameters()
                    .map(link -> "{'interval':%s,'latency':%d,'supervisionTimeout':%d}"
                            .formatted(
                                    link.intervalMillis(),
                                    link.latency(),
                                    link.supervisionTimeout().toMillis()))
                    .orElse("{}");
        }
    }
}
