package io.gattway.radio.sim.update;

import io.gattway.devicefile.FirmwareSpec;
import io.gattway.devicefile.NordicDfuSpec;
import io.gattway.devicefile.SmpSpec;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import java.util.List;

/** A device's flash, its bootloader, and the service that takes new firmware. Use it on the loop. */
public sealed interface Updatable permits SmpDevice, NordicDevice {

    static Updatable of(FirmwareSpec spec, Board board) {
        return spec instanceof SmpSpec smp ? new SmpDevice(smp, board) : new NordicDevice((NordicDfuSpec) spec, board);
    }

    /** Forgets what was in RAM, and has the board run something. */
    void boot();

    boolean handles(BleUuid characteristic);

    /** A refusal is thrown as an ATT error. */
    void write(BleUuid characteristic, Bytes value);

    /** The link has closed, or the subscription has ended. */
    default void clientLeft() {}

    List<Bytes> runningImages();

    /** Whether a reset would leave what runs in place. */
    boolean isConfirmed();

    /** All firmware bytes that have reached it, including those that it did not keep. */
    long bytesReceived();
}
