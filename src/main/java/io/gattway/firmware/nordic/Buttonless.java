package io.gattway.firmware.nordic;

import static java.time.Duration.ofSeconds;

import io.gattway.device.Conversation;
import io.gattway.firmware.procedure.Protocol;
import io.gattway.firmware.procedure.Replies;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import java.time.Duration;
import reactor.core.publisher.Mono;

/** The characteristic through which an application is told to restart into its bootloader. */
final class Buttonless {

    private static final int ENTER = 0x01;
    private static final int SET_NAME = 0x02;
    private static final int RESPONSE = 0x20;
    private static final int SUCCESS = 0x01;
    private static final int BUSY = 0x06;
    private static final int NOT_BONDED = 0x07;
    private static final Duration TIMEOUT = ofSeconds(10);

    private final Conversation link;
    private final Characteristic characteristic;
    private final Replies<Integer, Integer> statuses;

    private Buttonless(Loop loop, Conversation link) {
        this.link = link;
        this.characteristic = Protocol.find(link.table(), Protocol.BUTTONLESS_WITH_BOND)
                .or(() -> Protocol.find(link.table(), Protocol.BUTTONLESS))
                .orElseThrow();
        this.statuses = new Replies<>(loop);
    }

    static Mono<Buttonless> open(Loop loop, Conversation link) {
        var buttonless = new Buttonless(loop, link);
        return link.listen(buttonless.characteristic, buttonless::received).thenReturn(buttonless);
    }

    /** The bootloader then has the application's address and bond. */
    boolean sharesBond() {
        return characteristic.uuid().equals(Protocol.BUTTONLESS_WITH_BOND);
    }

    /** Whether the bootloader will advertise this name. Those before SDK 14 cannot. */
    Mono<Boolean> setName(String name) {
        return request(Bytes.of((byte) SET_NAME, (byte) name.length()).concat(Bytes.ofText(name)))
                .map(status -> status == SUCCESS)
                .onErrorComplete(
                        failure -> failure instanceof GattException known && known.code() == ErrorCode.ATT_ERROR)
                .defaultIfEmpty(false);
    }

    /** A device may restart with no answer, so the loss of the link is no sign of failure. */
    Mono<Void> enter() {
        return request(Bytes.of((byte) ENTER))
                .filter(status -> status != SUCCESS)
                .flatMap(status -> Mono.error(refusal(status)));
    }

    private Mono<Integer> request(Bytes message) {
        return statuses.to(link.request(characteristic, message), message.at(0), TIMEOUT);
    }

    private void received(Bytes reply) {
        if (reply.length() >= 3 && reply.at(0) == RESPONSE) {
            statuses.received(reply.at(1), reply.at(2));
        }
    }

    private static GattException refusal(int status) {
        if (status == NOT_BONDED) {
            return ErrorCode.PAIRING_REQUIRED.because(
                    "The device starts its bootloader only when it is paired. Pair it first.");
        }
        GattException failure = ErrorCode.UPDATE_FAILED.because(
                "The device refuses to start its bootloader (status 0x%02x).".formatted(status));
        return status == BUSY ? failure.asTransient() : failure;
    }
}
