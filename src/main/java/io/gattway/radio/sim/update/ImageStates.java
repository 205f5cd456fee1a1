package io.gattway.radio.sim.update;

import io.gattway.devicefile.SmpSpec;
import io.gattway.gatt.Bytes;
import io.gattway.radio.sim.update.Slots.Swap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** MCUmgr's commands that list images, and mark them for a test or as confirmed. */
record ImageStates(SmpSpec spec, List<Slots> images) {

    private static final Set<Integer> HASH_LENGTHS = Set.of(32, 48, 64);

    SmpReply read() {
        List<Map<String, Object>> listed = new ArrayList<>();
        for (int number = 0; number < images.size(); number++) {
            Slots slots = images.get(number);
            for (int slot = 0; slot < 2; slot++) {
                boolean active = slot == slots.runningSlot();
                if (active ? slots.isRunningReadable() : slots.spare().isPresent()) {
                    listed.add(describe(number, slot, active));
                }
            }
        }
        return SmpReply.atOnce(Map.of("images", listed, "splitStatus", 0));
    }

    private Map<String, Object> describe(int number, int slot, boolean active) {
        Slots slots = images.get(number);
        McubootImage image = active ? slots.running() : slots.spare().orElseThrow();
        Swap swap = slots.swap();
        Map<String, Object> entry = new HashMap<>(Map.of(
                "slot", slot,
                "version", image.version().toString(),
                "hash", image.hash(),
                "bootable", image.bootable(),
                "active", active,
                "confirmed", active != (swap == Swap.REVERT),
                "pending", !active && (swap == Swap.TEST || swap == Swap.PERMANENT),
                "permanent", !active && swap == Swap.PERMANENT));
        if (images.size() > 1) {
            entry.put("image", number);
        }
        return entry;
    }

    SmpReply write(SmpBody request) {
        if (spec.mode() == SmpSpec.Mode.DIRECT_XIP) {
            throw SmpError.NOT_SUPPORTED.refusal();
        }
        Bytes hash = request.bytes("hash");
        boolean confirm = request.flag("confirm");
        if (hash.isEmpty() && confirm) {
            return markRunning(0, true);
        }
        if (!HASH_LENGTHS.contains(hash.length())) {
            throw SmpError.INVALID_HASH.refusal();
        }
        for (int number = 0; number < images.size(); number++) {
            Slots slots = images.get(number);
            if (slots.isRunningReadable() && slots.running().hash().equals(hash)) {
                return markRunning(number, confirm);
            }
            if (slots.spare().filter(spare -> spare.hash().equals(hash)).isPresent()) {
                return markSpare(slots, confirm);
            }
        }
        throw SmpError.HASH_NOT_FOUND.refusal();
    }

    private SmpReply markRunning(int number, boolean confirm) {
        Slots slots = images.get(number);
        if (!confirm) {
            throw SmpError.TEST_OF_ACTIVE_DENIED.refusal();
        }
        if (number > 0 && !spec.confirmAnyImage()) {
            throw SmpError.CONFIRMATION_DENIED.refusal();
        }
        if (slots.swap() == Swap.TEST || slots.swap() == Swap.PERMANENT) {
            throw SmpError.ALREADY_PENDING.refusal();
        }
        slots.request(Swap.NONE);
        return read();
    }

    /** Once the next boot is settled, it may only be asked for again in the same way. */
    private SmpReply markSpare(Slots slots, boolean confirm) {
        if (slots.swap() == Swap.NONE) {
            slots.request(confirm ? Swap.PERMANENT : Swap.TEST);
        } else if (confirm == (slots.swap() == Swap.TEST)) {
            throw SmpError.ALREADY_PENDING.refusal();
        }
        return read();
    }
}
