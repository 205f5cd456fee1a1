package io.gattway.radio;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import reactor.core.publisher.Mono;

/** A channel with LE credit-based flow control. Do one send and one receive at a time. The rules of {@link Radio} hold. */
public interface L2capChannel {

    DeviceAddress peer();

    /** The longest packet that the peer takes. */
    int sendMtu();

    /** The next packet, or nothing once the peer has closed the channel. It fails rather than pass over a lost one. */
    Mono<Bytes> receive();

    /** Completes once the peer has given credit for all of it. */
    Mono<Void> send(Bytes packet);

    /** Harmless if it is closed already. */
    void close();

    static GattException refused(int psm) {
        return ErrorCode.OPERATION_NOT_SUPPORTED.because(
                "The device has refused a channel on the PSM %d. It does not listen there, has no room for another, or must be paired first."
                        .formatted(psm));
    }

    static GattException taken(int psm) {
        return ErrorCode.LIMIT_REACHED.because(
                "Another socket or program listens on the PSM %d of that adapter already.".formatted(psm));
    }

    static GattException closed() {
        return ErrorCode.LINK_LOST.because("The channel was closed before all packets had been sent.");
    }
}
