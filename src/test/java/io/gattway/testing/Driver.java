package io.gattway.testing;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.CallOptions;
import io.gattway.device.ConnectionView;
import io.gattway.device.Gateway;
import io.gattway.device.GatewayStatus;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.events.Event;
import io.gattway.events.EventType;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import java.util.List;
import java.util.Set;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Drives a gateway through its public calls in virtual time, over whichever radio. */
public abstract class Driver extends VirtualTime {

    public Gateway gateway;

    protected Driver(long seed) {
        super(seed);
    }

    /** The device that calls go to unless they name another. */
    protected abstract String target();

    public static AttributePath path(String path) {
        return AttributePath.parse(path.contains("/") ? path : "characteristics/" + path);
    }

    public Mono<String> read(String path) {
        return read(path, CallOptions.DEFAULT);
    }

    public Mono<String> read(String path, CallOptions options) {
        return read(target(), path, options);
    }

    public Mono<String> read(String device, String path, CallOptions options) {
        return gateway.attributes()
                .read(device, new Step.Read(path(path)), options)
                .map(value -> value.hex().toString());
    }

    public Mono<Result> write(String path, String hex) {
        return write(path, hex, CallOptions.DEFAULT);
    }

    public Mono<Result> write(String path, String hex, CallOptions options) {
        return gateway.attributes().write(target(), new Step.Write(path(path), Bytes.parseHex(hex)), options);
    }

    public Mono<ConnectionView> hold() {
        return gateway.devices().connect(target(), CallOptions.DEFAULT);
    }

    public ConnectionView connection() {
        return await(gateway.devices().connection(target()));
    }

    public Listener listen(String path) {
        return listen(path, null, null);
    }

    public Listener listen(String path, String delimiter, String lastEventId) {
        return listenTo(gateway.streams()
                .notifications(
                        target(),
                        path(path),
                        delimiter == null ? null : Bytes.parseHex(delimiter),
                        lastEventId,
                        CallOptions.DEFAULT));
    }

    public Listener watch(EventType... types) {
        return listenTo(gateway.streams().events(List.of(), Set.of(types), any -> true, null));
    }

    public Listener listenTo(Mono<Flux<Event>> stream) {
        return await(stream).subscribeWith(new Listener());
    }

    /** Lets every linger and idle time run out, and checks that nothing is left behind. */
    public void assertAtRest() {
        pass(ofMinutes(3));
        GatewayStatus status = gateway.status();
        assertThat(status.leases()).as("leases").isZero();
        assertThat(status.queued()).as("queued calls").isZero();
        assertThat(status.subscriptions()).as("subscriptions").isZero();
        assertThat(status.events().streams()).as("streams").isZero();
        assertThat(status.adapters()).allMatch(adapter -> adapter.connections() == 0 && !adapter.scanning());
    }
}
