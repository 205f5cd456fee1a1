package io.gattway.firmware;

import static java.util.Objects.requireNonNull;

import io.gattway.access.Action;
import io.gattway.calls.Call;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Tag;
import io.gattway.calls.Options;
import io.gattway.calls.Parameter;
import io.gattway.calls.Resource;
import io.gattway.firmware.smp.UpdateMode;
import io.gattway.gatt.ErrorCode;
import java.util.Map;
import java.util.function.Supplier;

/** The calls on a device's firmware. {@code updates} is asked only when one is made. */
public record FirmwareCalls(Supplier<Updates> updates) {

    private static final Parameter MODE = Parameter.of(
                    "mode",
                    UpdateMode.class,
                    "For SMP: when the new image is confirmed. By default that is once it has been seen to run.")
            .withId("updateMode");

    public Call get() {
        return Call.named("getFirmware", Action.SEE_FIRMWARE)
                .at(Verb.GET, Resource.DEVICE, "/firmware")
                .only(Transport.REST)
                .options(Options.TIMEOUT)
                .describe(
                        Tag.FIRMWARE,
                        "Show a device's firmware",
                        "It connects and asks the device. While an update runs, it gives only `protocol` and `update`.")
                .examples(Map.of("device", "C0:FF:EE:00:00:09"))
                .gives(Form.JSON, FirmwareStatus.class, "What the device runs, and its last update.")
                .runs(call -> updates.get().status(call.device(), call.options()));
    }

    public Call getUpdate() {
        return Call.named("getFirmwareUpdate", Action.SEE_FIRMWARE)
                .at(Verb.GET, Resource.DEVICE, "/firmware/update")
                .only(Transport.REST)
                .describe(Tag.FIRMWARE, "Show a device's last update", "It does not connect, so it suits polling.")
                .examples(Map.of("device", "C0:FF:EE:00:00:09"))
                .gives(Form.JSON, UpdateView.class, "The update.")
                .runs(call -> updates.get().last(call.device()));
    }

    public Call put() {
        return Call.named("updateFirmware", Action.FIRMWARE)
                .at(Verb.PUT, Resource.DEVICE, "/firmware")
                .upload()
                .options(MODE, Options.TIMEOUT)
                .describe(
                        Tag.FIRMWARE,
                        "Update a device's firmware",
                        "The body is an MCUboot image, a zip of those, or a Nordic DFU zip. The answer comes once the file has been checked and the device has been found to take it, and `timeout` bounds only that. The update then goes on by itself.")
                .examples(Map.of("device", "C0:FF:EE:00:00:09"))
                .gives(Form.ACCEPTED, FirmwareStatus.class, "The update has begun.")
                .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED, ErrorCode.STORAGE_FAILED)
                .runs(call -> updates.get()
                        .start(
                                call.device(),
                                requireNonNull(call.upload()),
                                call.arguments()
                                        .constant("mode", UpdateMode.class)
                                        .orElse(UpdateMode.TEST_AND_CONFIRM),
                                call.options().timeout()));
    }

    public Call delete() {
        return Call.named("cancelFirmwareUpdate", Action.FIRMWARE)
                .at(Verb.DELETE, Resource.DEVICE, "/firmware")
                .only(Transport.REST)
                .describe(
                        Tag.FIRMWARE,
                        "Cancel an update",
                        "It answers when the device is free again. Harmless if no update runs.")
                .examples(Map.of("device", "C0:FF:EE:00:00:09"))
                .givesNothing()
                .runs(call -> updates.get().cancel(call.device()));
    }
}
