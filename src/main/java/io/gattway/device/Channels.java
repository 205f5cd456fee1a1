package io.gattway.device;

import io.gattway.device.control.ClientChannel;
import io.gattway.device.control.Controllers;
import io.gattway.device.registry.DeviceRegistry;
import io.gattway.device.registry.GattClient;
import io.gattway.gatt.Ability;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.radio.L2capChannel;
import java.util.function.Function;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** Opens L2CAP channels to devices, and waits for those of centrals. It is not offered to users. */
public final class Channels {

    /** The Enhanced Attribute Protocol, whose requests would pass by the device's queue and the plug-ins. */
    private static final int EATT = 0x27;

    /** What waits for the client's socket, and the parts that pass it on. */
    private static final int OVERHEAD = 16 * 1024;

    private final Loop loop;
    private final Controllers controllers;
    private final DeviceRegistry registry;
    private final int maxChannels;
    private final Leases places;

    Channels(Loop loop, Controllers controllers, DeviceRegistry registry, int maxChannels) {
        this.loop = loop;
        this.controllers = controllers;
        this.registry = registry;
        this.maxChannels = maxChannels;
        this.places = new Leases(loop, () -> {});
    }

    public int count() {
        return loop.call(places::count);
    }

    /** Connects if need be. The channel holds the link. */
    public Mono<Channel> open(String device, int psm, int receiveMtu, CallOptions options) {
        return loop.enter(() -> {
            GattClient client = registry.named(device).client();
            client.checkChannel(psm);
            return inPlace(
                    psm,
                    receiveMtu,
                    options.memory(),
                    place -> client.onLink(
                            options,
                            (session, adapter) -> controllers
                                    .require(adapter, Ability.CHANNELS)
                                    .flatMap(controller -> controller.open(client.address(), psm, receiveMtu))
                                    .<Channel>map(opened -> {
                                        options.memory().force(opened.sendMtu());
                                        var channel =
                                                new ClientChannel(loop, psm, receiveMtu, Mono.just(opened), place);
                                        channel.holding(client.holdLink(), session.whenLinkEnds());
                                        return channel;
                                    })));
        });
    }

    /** The PSM is open until one central has taken it. {@code end} fails when the channel must end. */
    public Mono<Channel> listen(
            String adapter, int psm, int receiveMtu, boolean encrypted, Mono<Void> end, Claim memory) {
        return loop.enter(() -> inPlace(
                psm,
                receiveMtu,
                memory,
                place -> controllers
                        .require(adapter, Ability.CHANNELS)
                        .flatMap(controller -> controller.listen(psm, receiveMtu, encrypted))
                        .<Channel>map(listener -> {
                            Mono<L2capChannel> accepted = listener.accept().doOnNext(opened -> {
                                listener.dispose();
                                memory.force(opened.sendMtu());
                            });
                            var channel = new ClientChannel(
                                    loop, psm, receiveMtu, accepted, Disposables.composite(listener, place));
                            channel.endingWith(end);
                            return channel;
                        })));
    }

    /** The channel takes the place over, and gives it back when it is closed. */
    private Mono<Channel> inPlace(int psm, int receiveMtu, Claim memory, Function<Disposable, Mono<Channel>> opening) {
        if (psm == EATT) {
            throw GattException.invalid("The PSM 39 (0x27) carries GATT, which has its own routes.");
        }
        if (places.count() >= maxChannels && controllers.isEnabled()) {
            throw ErrorCode.LIMIT_REACHED.because(
                    "%d channels are open. Close some, or raise gattway.control.max-channels.".formatted(maxChannels));
        }
        memory.forgoReserve();
        memory.add(OVERHEAD + 3L * receiveMtu);
        // The request's claim would end with its handshake.
        Disposable place = Disposables.composite(places.take(), memory.keep()::run);
        return Mono.defer(() -> opening.apply(place))
                .doOnError(failure -> place.dispose())
                .doOnCancel(place::dispose);
    }
}
