package io.gattway.radio.bluez.client;

import io.gattway.radio.bluez.dbus.Bus;
import io.gattway.radio.bluez.dbus.BusCall;
import io.gattway.radio.bluez.dbus.BusError;
import io.gattway.radio.bluez.dbus.BusNames;
import java.util.List;
import reactor.core.publisher.Mono;

/** Calls one run of bluetoothd. Calls go to its unique bus name, so none can reach its successor. */
public final class BluezClient {

    private final Bus bus;
    private final String owner;
    private boolean closed;

    public BluezClient(Bus bus, String owner) {
        this.bus = bus;
        this.owner = owner;
    }

    public Mono<List<Object>> call(BusCall call) {
        return Mono.defer(() ->
                closed ? Mono.error(new BusError(BusError.NOT_SENT, "bluetoothd has stopped")) : bus.call(owner, call));
    }

    /** For a call whose failure leaves nothing to do. */
    public void tell(BusCall call) {
        call(call).onErrorComplete(BusError.class).subscribe();
    }

    public void close() {
        closed = true;
    }

    public boolean isClosed() {
        return closed;
    }

    public static BusCall adapterMethod(String adapter, String member) {
        return BusCall.of(BusNames.adapterPath(adapter), BusNames.ADAPTER, member);
    }

    public static Mono<Void> onAdapter(String adapter, Mono<?> call) {
        return call.onErrorMap(BusError.class, error -> BluezErrors.ofAdapter(adapter, error))
                .then();
    }
}
