package io.gattway.firmware.smp;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import io.gattway.device.Conversation;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** An image as a device lists it. */
@Schema(name = "FirmwareImage", description = "What one of the device's slots holds.")
@JsonInclude(Include.NON_NULL)
public record ImageSlot(
        @Schema(description = "Which of the device's images it is. Most have only 0.")
        int image,

        int slot,
        String version,

        @Schema(description = "The digest in its trailer.") @Nullable
        Bytes hash,

        @Schema(description = "Whether it runs.") boolean active,

        @Schema(description = "Whether it stays after a restart.")
        boolean confirmed,

        @Schema(description = "Whether the next restart installs it.")
        boolean pending,

        @Schema(description = "Whether it is installed as confirmed.")
        boolean permanent,

        boolean bootable) {

    private static final int MAX_SLOTS = 16;
    private static final int MAX_HASH = 64;

    /** Asks the device. */
    public static Mono<List<ImageSlot>> list(Loop loop, Conversation link) {
        return SmpClient.open(loop, link).flatMap(ImageSlot::list).onErrorMap(SmpError.class, SmpError::asFailure);
    }

    static Mono<List<ImageSlot>> list(SmpClient device) {
        return device.request(Command.LIST_IMAGES, Map.of())
                .map(reply -> reply.path("images")
                        .valueStream()
                        .limit(MAX_SLOTS)
                        .map(ImageSlot::of)
                        .toList());
    }

    private static ImageSlot of(JsonNode listed) {
        JsonNode hash = listed.path("hash");
        return new ImageSlot(
                listed.path("image").asInt(0),
                listed.path("slot").asInt(0),
                Text.shorten(listed.path("version").asString("")),
                hash.isBinary() && hash.binaryValue().length <= MAX_HASH ? Bytes.of(hash.binaryValue()) : null,
                listed.path("active").asBoolean(false),
                listed.path("confirmed").asBoolean(false),
                listed.path("pending").asBoolean(false),
                listed.path("permanent").asBoolean(false),
                listed.path("bootable").asBoolean(false));
    }
}
