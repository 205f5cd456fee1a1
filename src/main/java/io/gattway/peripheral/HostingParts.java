package io.gattway.peripheral;

import io.gattway.device.Premises;
import io.gattway.loop.Lane;
import io.gattway.loop.Loop;

/** What all peripherals share. */
record HostingParts(Premises premises, Lane changes, PendingRequests requests, Traffic traffic) {

    Loop loop() {
        return premises.loop();
    }
}
