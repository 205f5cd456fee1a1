package io.gattway.firmware.procedure;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import org.jspecify.annotations.Nullable;

/**
 * Where a Nordic device has been left, which the device itself cannot tell.
 *
 * @param bootloader the address at which its bootloader is expected
 * @param name what the bootloader has been told to advertise
 * @param file the SHA-256 of the package
 * @param partsDone how many of its parts have been installed
 */
@JsonInclude(Include.NON_NULL)
public record Checkpoint(DeviceAddress bootloader, @Nullable String name, Bytes file, int partsDone) {

    public Checkpoint withoutName() {
        return new Checkpoint(bootloader, null, file, partsDone);
    }
}
