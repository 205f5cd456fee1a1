package io.gattway.testing;

import io.gattway.device.CallOptions;
import io.gattway.device.DeviceConfig;
import io.gattway.device.DeviceSettings;
import io.gattway.device.DeviceView;
import io.gattway.device.Extensions;
import io.gattway.device.Gateway;
import io.gattway.device.GatewaySettings;
import io.gattway.device.Storage;
import io.gattway.device.Telemetry;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Text;
import io.gattway.memory.MemoryBudget;
import io.gattway.peripheral.Peripherals;
import io.gattway.radio.Radio;
import io.gattway.radio.sim.SimulatedAdapter;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.radio.sim.SimulatedRadio;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import reactor.core.publisher.Mono;

/** A gateway on the simulator, with one adapter and the device of gadget.yaml. */
public final class Rig extends Driver {

    public static final String GADGET = "AA:00:00:00:00:01";

    public final SimulatedRadio radio = new SimulatedRadio(loop);
    public final SimulatedAdapter adapter = plugIn(0);
    public final SimulatedDevice gadget = addGadget(1);
    public final MemoryStorage storage = new MemoryStorage(loop);
    public Peripherals peripherals;
    private Mortal life;

    /** Takes effect at the next start. */
    public Extensions extensions = Extensions.NONE;
    /** Takes effect at the next start too. */
    public MemoryBudget memory = MemoryBudget.unlimited();

    /** What has reached the gadget, such as "write fff1 01". */
    public final List<String> requests = new ArrayList<>();

    public Rig(String... settings) {
        this(1, settings);
    }

    public Rig(long seed, String... settings) {
        super(seed);
        gadget.onRequest(request -> requests.add(
                (Text.of(request.kind()) + " " + request.attribute().uuid() + " " + request.value()).strip()));
        startGateway(settings);
    }

    public void startGateway(String... settings) {
        startGateway(Fixtures.settings(settings));
    }

    public void startGateway(GatewaySettings settings) {
        life = new Mortal();
        gateway = new Gateway(
                loop,
                life.wrap(Radio.class, radio),
                life.wrap(Storage.class, storage),
                extensions,
                settings,
                new Telemetry() {},
                memory);
        peripherals = new Peripherals(gateway.premises(), storage);
        await(gateway.start());
    }

    @Override
    protected String target() {
        return GADGET;
    }

    public void restart(String... settings) {
        await(gateway.stop());
        startGateway(settings);
    }

    public void kill() {
        life.kill();
    }

    public void killAndRestart() {
        kill();
        startGateway();
    }

    public SimulatedDevice addSlowGadget(int number, String interval) {
        return radio.add(Fixtures.device(Fixtures.resource("gadget.yaml")
                .replace(GADGET, addressOf(number))
                .replace("name: Gadget", "interval: " + interval)));
    }

    /** Adds a copy of the gadget, with more lines for its file. */
    public SimulatedDevice addGadget(int number, String lines) {
        return radio.add(Fixtures.device(Fixtures.resource("gadget.yaml").replace(GADGET, addressOf(number)) + lines));
    }

    public DeviceView view(String device) {
        return await(gateway.devices().get(device));
    }

    public Mono<DeviceView> set(String device, DeviceSettings settings) {
        return gateway.devices().update(device, old -> settings);
    }

    /** Changes the gadget's settings. */
    public DeviceView configure(UnaryOperator<DeviceConfig> change) {
        return await(gateway.devices().configure(GADGET, change));
    }

    /** What has been written to the gadget, such as "fff1 01". */
    public List<String> writes() {
        return requests.stream()
                .filter(request -> request.startsWith("write "))
                .map(request -> request.substring(6))
                .toList();
    }

    public SimulatedAdapter plugIn(int number) {
        return radio.plugIn("hci" + number, new DeviceAddress(0xBB_00_00_00_00_00L + number));
    }

    public SimulatedDevice addGadget(int number) {
        return addGadget(number, "");
    }

    public static String addressOf(int number) {
        return new DeviceAddress(0xAA_00_00_00_00_00L + number).toString();
    }

    /** Opens the link, so that what follows is not spent connecting. */
    public Rig connected() {
        await(gateway.attributes().table(GADGET, CallOptions.DEFAULT));
        return this;
    }

    public void send(String path, String... packets) {
        Arrays.stream(packets).forEach(hex -> gadget.send(path(path).toString(), Bytes.parseHex(hex)));
    }

    public String valueOf(String path) {
        return gadget.value(path(path).toString()).toString();
    }
}
