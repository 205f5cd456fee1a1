package io.gattway.radio.sim.update;

import io.gattway.devicefile.SmpSpec;
import io.gattway.devicefile.SmpSpec.Mode;
import io.gattway.gatt.Bytes;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The two slots of one image, and what MCUboot does with them at a reset. */
final class Slots {

    /** What the next reset will do with the spare slot. */
    enum Swap {
        NONE,
        TEST,
        PERMANENT,
        REVERT
    }

    private final Mode mode;
    private final boolean preventsDowngrade;
    private final boolean networkCore;

    private McubootImage running;
    private @Nullable McubootImage spare;
    private Swap swap = Swap.NONE;
    private int runningSlot;

    Slots(SmpSpec spec, int number) {
        this.networkCore = spec.networkCore() && number == spec.images() - 1;
        // The other core's flash can be written but not read, so nothing can be swapped out of it.
        this.mode = networkCore ? Mode.OVERWRITE : spec.mode();
        this.preventsDowngrade = spec.preventDowngrade();
        this.running = McubootImage.factory(spec.version(), number);
    }

    McubootImage running() {
        return running;
    }

    /** Always 0, except with direct XIP. */
    int runningSlot() {
        return runningSlot;
    }

    boolean isRunningReadable() {
        return !networkCore;
    }

    Optional<McubootImage> spare() {
        return Optional.ofNullable(spare);
    }

    Swap swap() {
        return mode == Mode.DIRECT_XIP && spare != null && spare.version().isNewerThan(running.version())
                ? Swap.PERMANENT
                : swap;
    }

    boolean isSpareInUse() {
        return swap != Swap.NONE;
    }

    void request(Swap next) {
        swap = next;
    }

    void erase() {
        spare = null;
    }

    void store(Bytes content) {
        spare = McubootImage.read(content).orElse(null);
    }

    void boot() {
        McubootImage next = spare;
        Swap asked = swap();
        swap = Swap.NONE;
        if (next == null || (asked == Swap.NONE && !winsTie(next))) {
            return;
        }
        boolean isDowngrade = preventsDowngrade && running.version().isNewerThan(next.version());
        if (asked != Swap.REVERT && (isDowngrade || !next.isValid())) {
            erase();
            return;
        }
        spare = mode == Mode.OVERWRITE ? null : running;
        running = next;
        if (mode == Mode.DIRECT_XIP) {
            runningSlot = 1 - runningSlot;
        } else if (mode == Mode.SWAP && asked == Swap.TEST) {
            swap = Swap.REVERT;
        }
    }

    /** Of two equal versions, direct XIP runs the one in the first slot. */
    private boolean winsTie(McubootImage next) {
        return runningSlot == 1 && !running.version().isNewerThan(next.version());
    }
}
