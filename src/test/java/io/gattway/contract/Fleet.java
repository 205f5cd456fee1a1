package io.gattway.contract;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;

/** The adapters and sensors of tools/bluez-vm/fleet.py, whose --help has the options. */
final class Fleet implements AutoCloseable {

    private static final int MOST_ADAPTERS = 40;

    // BlueZ remembers adapters and devices, so no address is used twice in one VM.
    private static final AtomicInteger ADAPTERS = new AtomicInteger();
    private static final AtomicInteger SENSORS = new AtomicInteger();

    private final Script script = new Script("fleet.py");
    private final Vm vm;

    Fleet(Vm vm) {
        this.vm = vm;
    }

    /** The setting that gives a gateway the adapters still to come, and none of btvirt's. */
    static String nextAdapters() {
        return IntStream.rangeClosed(ADAPTERS.get() + 1, ADAPTERS.get() + MOST_ADAPTERS)
                .mapToObj(Fleet::adapterAddress)
                .collect(joining(",", "--gattway.adapters=", ""));
    }

    /** The same for the next one alone. */
    static String nextAdapter() {
        return "--gattway.adapters=" + adapterAddress(ADAPTERS.get() + 1);
    }

    private static String adapterAddress(int number) {
        return "00:AA:02:00:%02X:%02X".formatted(number >> 8, number & 255);
    }

    /** A new adapter, once the gateway has it. */
    Adapter plug(String options) {
        return plugFor(vm, options);
    }

    /** The same for another gateway. */
    Adapter plugFor(Vm gateway, String options) {
        Adapter adapter = reserveFor(gateway);
        adapter.plug(options);
        return adapter;
    }

    /** One that has its address, and is still to be plugged in. */
    Adapter reserveFor(Vm gateway) {
        return new Adapter(gateway);
    }

    @Override
    public void close() {
        script.close();
        // One that is still there could take the name that a later test expects for btvirt's.
        Awaitility.await()
                .atMost(Client.PATIENCE)
                .untilAsserted(() -> assertThat(vm.shell("hcitool dev")).doesNotContain("00:AA:02"));
    }

    final class Adapter implements AutoCloseable {

        final int number = ADAPTERS.incrementAndGet();
        private final List<Sensor> sensors = new CopyOnWriteArrayList<>();
        private final Vm vm;
        private boolean plugged;

        private Adapter(Vm gateway) {
            this.vm = gateway;
        }

        String address() {
            return adapterAddress(number);
        }

        void plug(String options) {
            script.expect("plug %d %s".formatted(number, options));
            plugged = true;
            awaitGateway();
        }

        void awaitGateway() {
            Awaitility.await()
                    .atMost(Client.PATIENCE)
                    .until(() -> vm.client()
                            .get("/adapters/" + address())
                            .json()
                            .path("powered")
                            .asBoolean(false));
        }

        /** A new sensor in its range. */
        Sensor add(String options) {
            var sensor = new Sensor(script, SENSORS.incrementAndGet());
            // Each report costs the emulated VM dearly, so they come less often than fleet.py's.
            script.expect("add %d %d interval=0.25 %s".formatted(sensor.number(), number, options));
            sensors.add(sensor);
            return sensor;
        }

        List<Sensor> add(int count, String options) {
            return IntStream.range(0, count).mapToObj(i -> add(options)).toList();
        }

        /** The sensors cannot pair, so BlueZ is given a stored bond, which it loads when the adapter returns. */
        void bond(Sensor sensor) {
            unplug();
            Awaitility.await()
                    .atMost(Client.PATIENCE)
                    .until(() -> !vm.client().get("/adapters").text().contains(address()));
            vm.shell("""
                    mkdir -p /var/lib/bluetooth/%1$s/%2$s
                    cat > /var/lib/bluetooth/%1$s/%2$s/info << END
                    [General]
                    AddressType=static
                    SupportedTechnologies=LE;
                    [LongTermKey]
                    Key=000102030405060708090A0B0C0D0E0F
                    Authenticated=0
                    EncSize=16
                    EDiv=1
                    Rand=1
                    END""".formatted(address(), sensor.address()));
            plug("");
            sensor.order("range %d -60".formatted(number));
        }

        void unplug() {
            script.expect("unplug " + number);
            plugged = false;
        }

        /** The links end first, since a crash of bluetoothd would take the other tests along. */
        @Override
        public void close() {
            if (plugged) {
                sensors.forEach(sensor -> sensor.order("sleep"));
                Awaitility.await()
                        .atMost(Client.PATIENCE)
                        .until(() -> vm.client()
                                        .get("/adapters/" + address())
                                        .json()
                                        .path("connections")
                                        .asInt(0)
                                == 0);
                unplug();
            }
        }
    }
}
