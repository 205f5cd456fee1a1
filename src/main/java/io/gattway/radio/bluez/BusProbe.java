package io.gattway.radio.bluez;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gattway.loop.Loop;
import io.gattway.radio.bluez.BusReport.NoBus;
import io.gattway.radio.bluez.BusReport.NoBusInList;
import io.gattway.radio.bluez.client.BluezVersion;
import io.gattway.radio.bluez.dbus.Bus;
import io.gattway.radio.bluez.dbus.BusCall;
import io.gattway.radio.bluez.dbus.BusError;
import io.gattway.radio.bluez.dbus.BusMessage;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.dbus.BusProperties;
import io.gattway.radio.bluez.dbus.BusSocket;
import io.gattway.radio.bluez.dbus.BusTransport;
import io.gattway.radio.bluez.dbus.BusUnreachable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import reactor.core.scheduler.Schedulers;

/** Looks at a bus and its bluetoothd. It only asks: it starts no service and sets nothing. */
public final class BusProbe {

    private final Loop loop = new Loop(Schedulers.parallel(), new Random());
    private final CompletableFuture<Bus> opening = new CompletableFuture<>();
    private final Duration timeout;

    private BusProbe(Duration timeout) {
        this.timeout = timeout;
    }

    /** Blocks for the timeout at most at each step: the connection to each entry of the address, and three calls. */
    public static BusReport ask(String address, Duration timeout) {
        return new BusProbe(timeout).visit(address);
    }

    private BusReport visit(String address) {
        Bus bus;
        try {
            bus = connect(address);
        } catch (CompletionException e) {
            Throwable cause = requireNonNull(e.getCause());
            return cause instanceof BusUnreachable unreachable
                    ? describe(unreachable)
                    : new NoBus(NoBus.Cause.NO_ANSWER, requireNonNullElse(cause.getMessage(), "It hung up"));
        }
        try {
            call(bus, BusNames.BUS, BusCall.of(BusNames.BUS_PATH, BusNames.BUS, "Hello"));
            // A call to the unique name cannot make the bus start bluetoothd.
            Object owner = call(
                    bus,
                    BusNames.BUS,
                    BusCall.of(BusNames.BUS_PATH, BusNames.BUS, "GetNameOwner").with("s", BusNames.BLUEZ));
            return askDaemon(bus, owner.toString());
        } catch (BusError e) {
            return e.kind().equals("NameHasNoOwner")
                    ? new BusReport.NotRunning()
                    : new NoBus(NoBus.Cause.NO_ANSWER, e.text());
        } finally {
            loop.execute(bus::close);
        }
    }

    private BusReport askDaemon(Bus bus, String owner) {
        try {
            return describe(
                    BusProperties.of(call(bus, owner, BusCall.of("/", BusNames.OBJECT_MANAGER, "GetManagedObjects"))));
        } catch (BusError e) {
            return e.kind().equals("AccessDenied") ? new BusReport.Denied() : new BusReport.Silent(e.text());
        }
    }

    private static BusReport describe(BusProperties objects) {
        List<BusReport.Adapter> adapters = new ArrayList<>();
        List<BusReport.Version> versions = new ArrayList<>();
        objects.forEachNested((path, interfaces) -> interfaces.forEachNested((type, properties) -> {
            if (type.equals(BusNames.ADAPTER)) {
                adapters.add(new BusReport.Adapter(
                        BusNames.lastPartOf(path),
                        properties.text("Address").orElse(""),
                        properties.flag("Powered").orElse(false)));
                BluezVersion.of(properties)
                        .ifPresent(version -> versions.add(new BusReport.Version(version.major(), version.minor())));
            }
        }));
        adapters.sort(Comparator.comparing(BusReport.Adapter::name));
        return new BusReport.Running(versions.isEmpty() ? null : versions.get(0), List.copyOf(adapters));
    }

    private static BusReport describe(BusUnreachable unreachable) {
        List<NoBusInList.Entry> entries = unreachable.entries().stream()
                .map(entry -> new NoBusInList.Entry(entry.address(), new NoBus(causeOf(entry), entry.detail())))
                .toList();
        return entries.size() == 1 ? entries.get(0).fault() : new NoBusInList(entries);
    }

    private static NoBus.Cause causeOf(BusUnreachable.Entry entry) {
        return switch (entry.cause()) {
            case BAD_ADDRESS -> NoBus.Cause.BAD_ADDRESS;
            case NO_SOCKET -> NoBus.Cause.NO_SOCKET;
            case NO_ACCESS -> NoBus.Cause.NO_ACCESS;
            case NO_ANSWER -> NoBus.Cause.NO_ANSWER;
            case REFUSED -> NoBus.Cause.REFUSED;
        };
    }

    /** Gives the reply's one argument. */
    private Object call(Bus bus, String destination, BusCall call) {
        List<Object> reply =
                loop.enter(() -> bus.call(destination, call.within(timeout))).block();
        if (reply == null || reply.isEmpty()) {
            throw new BusError(BusError.NO_REPLY, "An empty answer to " + call.member());
        }
        return reply.get(0);
    }

    private Bus connect(String address) {
        BusSocket.open(address, timeout, Runnable::run, new BusTransport.Listener() {
            @Override
            public void opened(BusTransport wire) {
                opening.complete(new Bus(loop, wire));
            }

            @Override
            public void received(List<BusMessage> messages) {
                for (BusMessage incoming : messages) {
                    if (incoming instanceof BusMessage.General general) {
                        loop.execute(() -> opening.join().replied(general.message()));
                    }
                }
            }

            @Override
            public void closed(Exception cause) {
                if (!opening.completeExceptionally(cause) && !opening.isCompletedExceptionally()) {
                    loop.execute(opening.join()::close);
                }
            }
        });
        return opening.join();
    }
}
