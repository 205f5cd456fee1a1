package io.gattway.device;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** An L2CAP channel in a client's hands. Any thread may use it. It is not offered to users. */
public interface Channel {

    /** A handshake can fail between opening a channel and using it, and nobody would tell us. */
    Duration CLAIM_TIMEOUT = Duration.ofSeconds(10);

    /** The first message of a channel's WebSocket. */
    @Schema(
            name = "Channel",
            examples = "{type: channel, device: 'C0:FF:EE:00:00:04', psm: 128, sendMtu: 512, receiveMtu: 2048}")
    record Opened(
            @Schema(allowableValues = "channel") String type,
            @Schema(description = "The other end.") DeviceAddress device,
            int psm,

            @Schema(description = "The longest packet that the device takes.")
            int sendMtu,

            @Schema(description = "The longest that it may send.")
            int receiveMtu) {

        public static Opened of(DeviceAddress device, int psm, int sendMtu, int receiveMtu) {
            return new Opened("channel", device, psm, sendMtu, receiveMtu);
        }
    }

    /** A hosted channel opens only when a central comes. Ask within {@link #CLAIM_TIMEOUT}, or the channel is closed. */
    Mono<Opened> opened();

    /** Subscribe once. It completes when the device closes the channel. The device waits while none is asked for. */
    Flux<Bytes> packets();

    /** Send one at a time. It completes once the device has given credit for the packet. */
    Mono<Void> send(Bytes packet);

    /** It must be called, however the channel has ended. Twice is harmless. */
    void close();
}
