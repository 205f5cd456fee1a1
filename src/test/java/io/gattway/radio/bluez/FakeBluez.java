package io.gattway.radio.bluez;

import io.gattway.device.Extensions;
import io.gattway.device.Gateway;
import io.gattway.device.Telemetry;
import io.gattway.gatt.Bytes;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.dbus.FakeBus;
import io.gattway.testing.Driver;
import io.gattway.testing.Fixtures;
import io.gattway.testing.MemoryStorage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.types.Variant;

/**
 * A gateway on a scripted bluetoothd, for the orders of messages that the VM gives only by chance.
 * It has hci0 and one device, whose services aaa0 each hold one characteristic aaa1.
 */
final class FakeBluez extends Driver {

    static final String ADDRESS = "AA:00:00:00:00:01";
    static final String HCI = "/org/bluez/hci0";
    static final String DEVICE = HCI + "/dev_AA_00_00_00_00_01";

    final FakeBus bus = new FakeBus(loop, this::received);
    /** The members called, in order. */
    final List<String> calls = new ArrayList<>();
    /** The gateway's answers to our calls. */
    final List<Message> answers = new ArrayList<>();

    private final Map<String, Map<String, Map<String, Variant<?>>>> objects = new HashMap<>();
    private final Map<String, Consumer<Message>> handlers = new HashMap<>();
    private String owner = ":1.1";

    FakeBluez() {
        super(1);
        objects.put(HCI, Map.of(BusNames.ADAPTER, properties("Address", "BB:00:00:00:00:00", "Powered", true)));
        addDevice();
        on("GetNameOwner", call -> {
            if (owner.isEmpty()) {
                bus.fail(call, "org.freedesktop.DBus.Error.NameHasNoOwner", "no owner");
            } else {
                bus.reply(call, "s", owner);
            }
        });
        on(
                "GetManagedObjects",
                call -> bus.reply(
                        call,
                        "a{oa{sa{sv}}}",
                        objects.entrySet().stream()
                                .collect(
                                        Collectors.toMap(entry -> new DBusPath(entry.getKey()), Map.Entry::getValue))));
        on("Connect", call -> {
            device("Connected", true);
            succeed(call);
            IntStream.of(0x10, 0x13, 0x16)
                    .filter(handle -> !objects.containsKey(servicePath(handle)))
                    .forEach(this::addService);
            device("ServicesResolved", true);
        });
        on("Disconnect", call -> {
            succeed(call);
            dropLink();
        });
        // A characteristic reads as its service's handle, which tells the twins apart.
        on("ReadValue", call -> answerRead(call, "%02x".formatted(BusNames.handleOf(call.getPath()) - 1)));
        on("RemoveDevice", call -> {
            removeDevice();
            succeed(call);
        });
        on("StartDiscovery", call -> {
            succeed(call);
            if (!objects.containsKey(DEVICE)) {
                addDevice();
            }
        });
    }

    FakeBluez start(String... settings) {
        var radio = new BluezRadio(
                loop, "unix:path=fake", new AgentSettings(AgentSettings.Capability.KEYBOARD_DISPLAY, true), bus::open);
        gateway = new Gateway(
                loop, radio, new MemoryStorage(loop), Extensions.NONE, Fixtures.settings(settings), new Telemetry() {});
        await(gateway.start());
        return this;
    }

    @Override
    protected String target() {
        return ADDRESS;
    }

    void on(String member, Consumer<Message> handler) {
        handlers.put(member, handler);
    }

    /** Handles the next call of that member, after which the usual handler is back. */
    void once(String member, Consumer<Message> handler) {
        Consumer<Message> usual = handlers.getOrDefault(member, this::succeed);
        on(member, call -> {
            on(member, usual);
            handler.accept(call);
        });
    }

    void succeed(Message call) {
        bus.reply(call, null);
    }

    void fail(Message call, String kind, String text) {
        bus.fail(call, "org.bluez.Error." + kind, text);
    }

    void answerRead(Message call, String hex) {
        value(call.getPath(), hex);
        bus.reply(call, "ay", Bytes.parseHex(hex).toArray());
    }

    void value(String path, String hex) {
        change(
                path,
                BusNames.CHARACTERISTIC,
                properties("Value", Bytes.parseHex(hex).toArray()));
    }

    void device(Object... namesAndValues) {
        change(DEVICE, BusNames.DEVICE, properties(namesAndValues));
    }

    void change(String path, String type, Object... namesAndValues) {
        change(path, type, properties(namesAndValues));
    }

    void dropLink() {
        dropLink(null);
    }

    /** With a reason, as from BlueZ 5.83. */
    void dropLink(String reason) {
        device("ServicesResolved", false);
        if (reason != null) {
            signal(DEVICE, BusNames.DEVICE, "Disconnected", "ss", "org.bluez.Reason." + reason, "");
        }
        device("Connected", false);
    }

    void addService(int handle) {
        addService(handle, "aaa0");
    }

    void addService(int handle, String uuid) {
        add(
                servicePath(handle),
                BusNames.SERVICE,
                properties("UUID", "0000" + uuid + "-0000-1000-8000-00805f9b34fb", "Primary", true));
        add(
                characteristicPath(handle),
                BusNames.CHARACTERISTIC,
                properties(
                        "UUID",
                        "0000aaa1-0000-1000-8000-00805f9b34fb",
                        "Flags",
                        new Variant<>(List.of("read", "write", "notify"), "as")));
    }

    void removeService(int handle) {
        remove(characteristicPath(handle));
        remove(servicePath(handle));
    }

    /** An empty name means that bluetoothd has died. */
    void changeOwner(String name) {
        String old = owner;
        owner = name;
        objects.keySet().removeIf(path -> path.startsWith(DEVICE));
        bus.deliver(messages -> messages.createSignal(
                BusNames.BUS, BusNames.BUS_PATH, BusNames.BUS, "NameOwnerChanged", "sss", BusNames.BLUEZ, old, name));
    }

    /** Calls a method of the gateway, from bluetoothd or from another sender. */
    void call(String sender, String type, String member, String signature, Object... values) {
        bus.deliver(messages -> messages.createMethodCall(
                sender, ":1.9", "/io/gattway/agent", type, member, (byte) 0, signature, values));
    }

    static String characteristicPath(int service) {
        return "%s/char%04x".formatted(servicePath(service), service + 1);
    }

    private static String servicePath(int handle) {
        return "%s/service%04x".formatted(DEVICE, handle);
    }

    void removeDevice() {
        objects.keySet().stream()
                .filter(path -> path.startsWith(DEVICE))
                .sorted(Comparator.reverseOrder())
                .toList()
                .forEach(this::remove);
    }

    void addDevice() {
        addDevice(ADDRESS);
    }

    /** Any other than the usual one only exists: the default handlers do not serve it. */
    void addDevice(String address) {
        addDevice(address, "public");
    }

    void addDevice(String address, String type) {
        add(
                HCI + "/dev_" + address.replace(':', '_'),
                BusNames.DEVICE,
                properties(
                        "Address",
                        address,
                        "AddressType",
                        type,
                        "Connected",
                        false,
                        "ServicesResolved",
                        false,
                        "RSSI",
                        (short) -60));
    }

    private void add(String path, String type, Map<String, Variant<?>> properties) {
        objects.put(path, Map.of(type, properties));
        signal(
                "/",
                BusNames.OBJECT_MANAGER,
                "InterfacesAdded",
                "oa{sa{sv}}",
                new DBusPath(path),
                Map.of(type, Map.copyOf(properties)));
    }

    private void remove(String path) {
        signal(
                "/",
                BusNames.OBJECT_MANAGER,
                "InterfacesRemoved",
                "oas",
                new DBusPath(path),
                List.copyOf(objects.remove(path).keySet()));
    }

    private void change(String path, String type, Map<String, Variant<?>> changes) {
        Optional.ofNullable(objects.get(path))
                .ifPresent(object -> object.get(type).putAll(changes));
        signal(path, BusNames.PROPERTIES, "PropertiesChanged", "sa{sv}as", type, changes, List.of());
    }

    private void signal(String path, String type, String member, String signature, Object... values) {
        if (!owner.isEmpty()) {
            bus.deliver(messages -> messages.createSignal(owner, path, type, member, signature, values));
        }
    }

    private void received(Message message) {
        if (message instanceof MethodCall) {
            calls.add(message.getName());
            handlers.getOrDefault(message.getName(), this::succeed).accept(message);
        } else {
            answers.add(message);
        }
    }

    private static Map<String, Variant<?>> properties(Object... namesAndValues) {
        Map<String, Variant<?>> properties = new HashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            Object value = namesAndValues[i + 1];
            properties.put(
                    (String) namesAndValues[i], value instanceof Variant<?> typed ? typed : new Variant<>(value));
        }
        return properties;
    }
}
