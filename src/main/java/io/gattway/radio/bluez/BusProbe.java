package io.gattway.radio.bluez;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gattway.loop.Loop;
import io.gattway.radio.bluez.BusReport.NoBus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import reactor.core.scheduler.Schedulers;

/** Looks at a bus and its bluetoothd. It only asks: it starts no service and sets nothing. */
public final class BusProbe {

    /** No call gives the version, but it is in the device id that BlueZ gives itself, unless main.conf sets another. */
    private static final Pattern MODALIAS = Pattern.compile("usb:v1D6Bp0246d(\\p{XDigit}{2})(\\p{XDigit}{2})");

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
                    ? unreachable.report()
                    : new NoBus(NoBus.Cause.NO_ANSWER, requireNonNullElse(cause.getMessage(), "It hung up"));
        }
        try {
            call(bus, Names.BUS, BusCall.of(Names.BUS_PATH, Names.BUS, "Hello"));
            // A call to the unique name cannot make the bus start bluetoothd.
            Object owner = call(
                    bus,
                    Names.BUS,
                    BusCall.of(Names.BUS_PATH, Names.BUS, "GetNameOwner").with("s", Names.BLUEZ));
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
                    BusProperties.of(call(bus, owner, BusCall.of("/", Names.OBJECT_MANAGER, "GetManagedObjects"))));
        } catch (BusError e) {
            return e.kind().equals("AccessDenied") ? new BusReport.Denied() : new BusReport.Silent(e.text());
        }
    }

    private static BusReport describe(BusProperties objects) {
        List<BusReport.Adapter> adapters = new ArrayList<>();
        List<BusReport.Version> versions = new ArrayList<>();
        objects.forEachNested((path, interfaces) -> interfaces.forEachNested((type, properties) -> {
            if (type.equals(Names.ADAPTER)) {
                adapters.add(new BusReport.Adapter(
                        Names.lastPartOf(path),
                        properties.text("Address").orElse(""),
                        properties.flag("Powered").orElse(false)));
                properties.text("Modalias").flatMap(BusProbe::versionIn).ifPresent(versions::add);
            }
        }));
        adapters.sort(Comparator.comparing(BusReport.Adapter::name));
        return new BusReport.Running(versions.isEmpty() ? null : versions.get(0), List.copyOf(adapters));
    }

    static Optional<BusReport.Version> versionIn(String modalias) {
        return Optional.of(MODALIAS.matcher(modalias))
                .filter(Matcher::matches)
                .map(id -> new BusReport.Version(
                        HexFormat.fromHexDigits(id.group(1)), HexFormat.fromHexDigits(id.group(2))));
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
        BusSocket.open(address, timeout, Runnable::run, new Wire.Listener() {
            @Override
            public void opened(Wire wire) {
                opening.complete(new Bus(loop, wire));
            }

            @Override
            public void received(List<Incoming> messages) {
                for (Incoming incoming : messages) {
                    if (incoming instanceof Incoming.General general) {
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
