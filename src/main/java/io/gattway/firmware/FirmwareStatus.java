package io.gattway.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import io.gattway.device.Conversation;
import io.gattway.events.UpdateProblem;
import io.gattway.firmware.procedure.Protocol;
import io.gattway.firmware.smp.ImageSlot;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Property;
import io.gattway.loop.Loop;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What a device runs, and its last update. */
@Schema(
        name = "Firmware",
        examples =
                "{protocol: smp, version: 1.0.0, images: [{image: 0, slot: 0, version: 1.0.0, active: true, confirmed: true, pending: false, permanent: false, bootable: true}]}")
@JsonInclude(Include.NON_NULL)
public record FirmwareStatus(
        @Schema(description = "Absent if the device has none.") @Nullable
        Protocol protocol,

        @Schema(description = "That of the image that runs, or else the device's Firmware Revision String.") @Nullable
        String version,

        @Schema(description = "Only SMP has them.") @Nullable
        List<ImageSlot> images,

        @Nullable UpdateView update,

        @Schema(description = "Why the device cannot be updated, or could not be asked.") @Nullable
        UpdateProblem problem) {

    private static final BleUuid FIRMWARE_REVISION = BleUuid.of(0x2a26);

    /** For a device that has not been asked. */
    static FirmwareStatus of(UpdateView update, @Nullable UpdateProblem problem) {
        return new FirmwareStatus(update.protocol(), null, null, update, problem);
    }

    static Mono<FirmwareStatus> ask(Loop loop, Conversation link) {
        Protocol protocol = Protocol.of(link.table()).orElse(null);
        if (protocol == Protocol.SMP) {
            return ImageSlot.list(loop, link)
                    .map(images -> new FirmwareStatus(protocol, versionOf(images), images, null, null));
        }
        UpdateProblem problem = protocol == null ? UpdateProblem.of(Protocol.noneIn(link.table())) : null;
        return revisionOf(link)
                .singleOptional()
                .map(version -> new FirmwareStatus(protocol, version.orElse(null), null, null, problem));
    }

    FirmwareStatus with(@Nullable UpdateView last) {
        return new FirmwareStatus(protocol, version, images, last, problem);
    }

    private static @Nullable String versionOf(List<ImageSlot> images) {
        return images.stream()
                .filter(ImageSlot::active)
                .findFirst()
                .map(ImageSlot::version)
                .orElse(null);
    }

    private static Mono<String> revisionOf(Conversation link) {
        return Flux.fromIterable(link.table().characteristics())
                .filter(characteristic ->
                        characteristic.uuid().equals(FIRMWARE_REVISION) && characteristic.has(Property.READ))
                .next()
                .flatMap(link::read)
                .map(value -> new String(value.toArray(), UTF_8).replace("\0", ""))
                .onErrorComplete(
                        failure -> failure instanceof GattException refusal && refusal.code() != ErrorCode.LINK_LOST);
    }
}
