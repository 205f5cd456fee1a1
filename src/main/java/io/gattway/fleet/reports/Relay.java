package io.gattway.fleet.reports;

import io.gattway.device.DeviceObservation;
import io.gattway.device.DeviceObserver;
import io.gattway.device.ObservedDevice;
import io.gattway.device.Report;
import io.gattway.fleet.messaging.Wire;
import io.gattway.fleet.pipes.Peers;
import io.gattway.fleet.pipes.Reply;
import io.gattway.fleet.pipes.Request;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.publishing.Wanted;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Serves this gateway's reports to the gateways that ask. While none does, it costs nothing. Use it on the loop. */
final class Relay implements Peers.Service, DeviceObserver {

    static final String SERVICE = "reports";

    private final Loop loop;
    private final DeviceObservation gateway;
    private final CounterResets resets;
    private final List<Outlet> outlets = new CopyOnWriteArrayList<>();

    Relay(Loop loop, DeviceObservation gateway) {
        this.loop = loop;
        this.gateway = gateway;
        this.resets = new CounterResets(loop);
    }

    @Override
    public Mono<Reply> serve(Request request) {
        Wanted wanted = Wire.read(request.body(), Wanted.class)
                .orElseThrow(() -> GattException.invalid("This release cannot read the request for reports."));
        return Mono.just(new Reply(new byte[0], Flux.create(sink -> {
            var outlet = new Outlet(loop, gateway, wanted, resets, request.memory(), sink);
            outlets.add(outlet);
            outlet.open();
            sink.onRequest(more -> loop.execute(outlet::drain));
            sink.onDispose(() -> loop.execute(() -> {
                outlets.remove(outlet);
                outlet.close();
            }));
        })));
    }

    @Override
    public boolean isListening() {
        return !outlets.isEmpty();
    }

    @Override
    public void reported(ObservedDevice device, Report report) {
        outlets.forEach(outlet -> outlet.reported(device, report));
    }

    @Override
    public void changed(DeviceAddress device) {
        outlets.forEach(outlet -> outlet.changed(device));
    }

    @Override
    public void forgotten(DeviceAddress device) {
        outlets.forEach(outlet -> outlet.forgotten(device));
    }

    @Override
    public void counterReset(DeviceAddress device) {
        Item.CounterReset reset = resets.note(device);
        outlets.forEach(outlet -> outlet.counterReset(reset));
    }

    @Override
    public boolean follows(DeviceAddress device) {
        return outlets.stream().anyMatch(outlet -> outlet.covers(device));
    }
}
