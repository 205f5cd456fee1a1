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
    private final List<ReportStream> streams = new CopyOnWriteArrayList<>();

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
            var stream = new ReportStream(loop, gateway, wanted, resets, request.memory(), sink);
            streams.add(stream);
            stream.open();
            sink.onRequest(more -> loop.execute(stream::drain));
            sink.onDispose(() -> loop.execute(() -> {
                streams.remove(stream);
                stream.close();
            }));
        })));
    }

    @Override
    public boolean isListening() {
        return !streams.isEmpty();
    }

    @Override
    public void reported(ObservedDevice device, Report report) {
        streams.forEach(stream -> stream.reported(device, report));
    }

    @Override
    public void changed(DeviceAddress device) {
        streams.forEach(stream -> stream.changed(device));
    }

    @Override
    public void forgotten(DeviceAddress device) {
        streams.forEach(stream -> stream.forgotten(device));
    }

    @Override
    public void counterReset(DeviceAddress device) {
        Item.CounterReset reset = resets.note(device);
        streams.forEach(stream -> stream.counterReset(reset));
    }

    @Override
    public boolean follows(DeviceAddress device) {
        return streams.stream().anyMatch(stream -> stream.covers(device));
    }
}
