package io.gattway.radio.bluez.sockets;

import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;

import com.sun.jna.LastErrorException;
import io.gattway.gatt.Ability;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkParameters;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Phy;
import io.gattway.loop.Loop;
import io.gattway.radio.Controller;
import io.gattway.radio.L2capChannel;
import io.gattway.radio.LinkFailures;
import io.gattway.radio.bluez.sockets.HciSocket.Event;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** One adapter's abilities, through its HCI socket and L2CAP sockets. Use it on the loop. */
final class SocketController implements Controller {

    private static final int READ_RSSI = 0x1405;
    private static final int LE_READ_FEATURES = 0x2003;
    private static final int LE_CONNECTION_UPDATE = 0x2013;
    private static final int LE_READ_PHY = 0x2030;
    private static final int LE_SET_PHY = 0x2032;

    private static final int CONNECTION_UPDATE_COMPLETE = 0x03;
    private static final int PHY_UPDATE_COMPLETE = 0x0c;

    /** Where each LE event that tells a link's parameters has them: those of a new link, and that of an update. */
    private static final Map<Integer, Integer> PARAMETERS_AT =
            Map.of(0x01, 12, 0x0a, 24, 0x29, 24, CONNECTION_UPDATE_COMPLETE, 4);

    private static final int UNKNOWN_CONNECTION = 0x02;
    private static final int UNSUPPORTED_BY_DEVICE = 0x1a;

    /** Command disallowed, controller busy, and the two kinds of collision. */
    private static final Set<Integer> BUSY = Set.of(0x0c, 0x3a, 0x23, 0x2a);

    private static final int MAX_RSSI = 20;
    private static final int FEATURES_2M_AND_CODED = 1 << 8 | 1 << 11;

    /** The link layer gives a procedure 40 s. */
    private static final Duration PROCEDURE_TIMEOUT = ofSeconds(45);

    private final Loop loop;
    private final Poller poller;
    private final HciSocket hci;
    private final DeviceAddress address;
    private final Predicate<DeviceAddress> isRandom;
    private final Map<Integer, LinkParameters> parametersByHandle = new HashMap<>();
    private @Nullable Map<Ability, String> remedies;

    SocketController(
            Loop loop, Poller poller, HciSocket hci, DeviceAddress address, Predicate<DeviceAddress> isRandom) {
        this.loop = loop;
        this.poller = poller;
        this.hci = hci;
        this.address = address;
        this.isRandom = isRandom;
        hci.events().subscribe(this::note);
    }

    private void note(Event event) {
        if (event.code() == HciSocket.DISCONNECTION_COMPLETE && event.u8(0) == 0) {
            parametersByHandle.remove(event.u16(1));
        } else if (event.code() == HciSocket.LE_META && event.u8(1) == 0 && PARAMETERS_AT.containsKey(event.u8(0))) {
            parametersByHandle.put(event.u16(2), parametersIn(event));
        }
    }

    private static LinkParameters parametersIn(Event event) {
        int at = requireNonNull(PARAMETERS_AT.get(event.u8(0)));
        return new LinkParameters(
                LinkParameters.INTERVAL_UNIT.multipliedBy(event.u16(at)),
                event.u16(at + 2),
                LinkParameters.TIMEOUT_UNIT.multipliedBy(event.u16(at + 4)));
    }

    /** Only an LE command shows whether the process may send those, and only while the adapter is on. */
    @Override
    public Mono<Map<Ability, String>> remedies() {
        return Mono.defer(() -> remedies != null
                ? Mono.just(remedies)
                : hci.command(LE_READ_FEATURES, Bytes.EMPTY, any -> true)
                        .doOnNext(features -> requireSuccess(features.u8(0), "adapter's controller"))
                        .map(features -> (features.u16(1) & FEATURES_2M_AND_CODED) != 0
                                ? Map.<Ability, String>of()
                                : Map.of(Ability.PHY, Remedies.ONE_PHY))
                        .onErrorReturn(Libc.is(Libc.EPERM), forLeCommands(Remedies.NO_CAPABILITY))
                        .doOnNext(found -> remedies = found)
                        .onErrorReturn(forLeCommands(Remedies.SILENT)));
    }

    private static Map<Ability, String> forLeCommands(String remedy) {
        return Map.of(Ability.PARAMETERS, remedy, Ability.PHY, remedy);
    }

    @Override
    public Mono<Integer> rssi(DeviceAddress device) {
        return ask(device, READ_RSSI).map(answer -> (int) (byte) answer.u8(3)).filter(rssi -> rssi <= MAX_RSSI);
    }

    /**
     * The bus can tell of a new link before the socket's event with its parameters has been read. The answer to any
     * command comes after that event.
     */
    @Override
    public Mono<LinkParameters> parameters(DeviceAddress device) {
        return handleOf(device)
                .delayUntil(handle -> parametersByHandle.containsKey(handle)
                        ? Mono.empty()
                        : command(handle, READ_RSSI, Bytes.EMPTY).onErrorComplete(GattException.class))
                .mapNotNull(parametersByHandle::get);
    }

    @Override
    public Mono<Phy> phy(DeviceAddress device) {
        return ask(device, LE_READ_PHY).mapNotNull(answer -> switch (answer.u8(3)) {
            case 1 -> Phy.LE_1M;
            case 2 -> Phy.LE_2M;
            case 3 -> Phy.LE_CODED;
            default -> null;
        });
    }

    @Override
    public Mono<LinkParameters> update(DeviceAddress device, LinkParameters wanted) {
        int interval = (int) wanted.interval().dividedBy(LinkParameters.INTERVAL_UNIT);
        int timeout = (int) wanted.supervisionTimeout().dividedBy(LinkParameters.TIMEOUT_UNIT);
        Bytes request = words(interval, interval, wanted.latency(), timeout, 0, 0);
        return negotiate(device, LE_CONNECTION_UPDATE, request, CONNECTION_UPDATE_COMPLETE)
                .doOnNext(end -> requireSuccess(end.u8(1), "device"))
                .map(SocketController::parametersIn);
    }

    @Override
    public Mono<Void> prefer(DeviceAddress device, Phy wanted) {
        byte bit = switch (wanted) {
            case LE_1M -> 1;
            case LE_2M -> 2;
            case LE_CODED -> 4;
        };
        return negotiate(device, LE_SET_PHY, Bytes.of((byte) 0, bit, bit).concat(words(0)), PHY_UPDATE_COMPLETE)
                .filter(end -> end.u8(1) != UNSUPPORTED_BY_DEVICE)
                .doOnNext(end -> requireSuccess(end.u8(1), "device"))
                .then();
    }

    /** With no link, the kernel would make one behind BlueZ's back. */
    @Override
    public Mono<L2capChannel> open(DeviceAddress device, int psm, int receiveMtu) {
        return handleOf(device)
                .then(Mono.defer(() -> L2capSocket.connect(
                        poller, hci, own(0), new L2capSocket.Address(device, isRandom.test(device), psm), receiveMtu)))
                .onErrorMap(Libc.is(Libc.ECONNREFUSED), refusal -> L2capChannel.refused(psm))
                .onErrorMap(
                        LastErrorException.class,
                        failure -> ErrorCode.LINK_LOST.because(
                                "The channel could not be opened: " + failure.getMessage()));
    }

    @Override
    public Mono<Listener> listen(int psm, int receiveMtu, boolean encrypted) {
        return L2capSocket.listen(poller, hci, own(psm), receiveMtu, encrypted)
                .onErrorMap(Libc.is(Libc.EADDRINUSE), refusal -> L2capChannel.taken(psm))
                .onErrorMap(
                        Libc.is(Libc.EACCES), refusal -> ErrorCode.OPERATION_NOT_SUPPORTED.because(Remedies.FIXED_PSM))
                .onErrorMap(LastErrorException.class, SocketController::unavailable);
    }

    private L2capSocket.Address own(int psm) {
        return new L2capSocket.Address(address, hci.hasRandomAddress(), psm);
    }

    private Mono<Integer> handleOf(DeviceAddress device) {
        return hci.handleOf(device).switchIfEmpty(Mono.error(() -> LinkFailures.lost(Outcome.NOT_SENT)));
    }

    private Mono<Event> ask(DeviceAddress device, int opcode) {
        return handleOf(device).flatMap(handle -> command(handle, opcode, Bytes.EMPTY));
    }

    /** Starts a procedure of the link layer, and gives the event that ends it. */
    private Mono<Event> negotiate(DeviceAddress device, int opcode, Bytes request, int ending) {
        return handleOf(device).flatMap(handle -> {
            // One that ends before ours has started is the device's own.
            var hasStarted = new AtomicBoolean();
            Mono<Event> end = hci.events()
                    .filter(event -> event.code() == HciSocket.DISCONNECTION_COMPLETE
                            ? event.u16(1) == handle
                            : hasStarted.get() && event.isLe(ending) && event.u16(2) == handle)
                    .next()
                    .filter(event -> event.isLe(ending))
                    .switchIfEmpty(Mono.error(() -> LinkFailures.lost(Outcome.UNKNOWN)));
            return loop.within(
                    PROCEDURE_TIMEOUT,
                    Mono.firstWithSignal(
                            end,
                            command(handle, opcode, request)
                                    .doOnNext(status -> hasStarted.set(true))
                                    .then(Mono.never())),
                    () -> ErrorCode.TIMEOUT.because("The controller has not said what came of the request."));
        });
    }

    private Mono<Event> command(int handle, int opcode, Bytes rest) {
        return hci.command(opcode, words(handle).concat(rest), answer -> answer.u16(1) == handle)
                .onErrorMap(LastErrorException.class, SocketController::unavailable)
                .doOnNext(answer -> requireSuccess(answer.u8(0), "adapter's controller"));
    }

    private static void requireSuccess(int status, String who) {
        if (status == UNKNOWN_CONNECTION) {
            throw LinkFailures.lost(Outcome.NOT_SENT);
        }
        if (BUSY.contains(status)) {
            throw ErrorCode.DEVICE_BUSY
                    .because(
                            "Another change of the link is under way (HCI status 0x%02x). Try again.".formatted(status))
                    .asTransient();
        }
        if (status != 0) {
            throw ErrorCode.OPERATION_NOT_SUPPORTED.because(
                    "The %s has refused the request (HCI status 0x%02x).".formatted(who, status));
        }
    }

    private static GattException unavailable(LastErrorException failure) {
        return ErrorCode.ADAPTER_UNAVAILABLE.because("The adapter's socket has failed: " + failure.getMessage());
    }

    private static Bytes words(int... values) {
        ByteBuffer words = ByteBuffer.allocate(values.length * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        Arrays.stream(values).forEach(value -> words.putShort((short) value));
        return Bytes.of(words.array());
    }
}
