package io.gattway.contract;

import tools.jackson.databind.JsonNode;

/** Debian's python3-bleak on hci0, through tools/bluez-vm/central.py. */
final class Bleak implements Phone, AutoCloseable {

    private final Script script = new Script("central.py");
    private final Vm vm;

    Bleak(Vm vm) {
        this.vm = vm;
    }

    @Override
    public JsonNode find(String name) {
        return script.json("find " + name);
    }

    @Override
    public void connect() {
        vm.setCapability(0, "NoInputNoOutput");
        script.expect("connect");
    }

    @Override
    public void disconnect() {
        script.expect("disconnect");
    }

    @Override
    public String read(String path) {
        return script.ask("read " + path);
    }

    @Override
    public String write(String path, String hex) {
        return script.ask("write " + path + " " + hex);
    }

    @Override
    public void subscribe(String path) {
        script.expect("subscribe " + path);
    }

    @Override
    public String nextNotification() {
        return script.ask("next");
    }

    @Override
    public void pair() {
        script.expect("pair");
    }

    /** Erases what both adapters know of each other. */
    void forget() {
        script.expect("forget");
    }

    @Override
    public void close() {
        try (script) {
            forget();
        }
    }
}
