package io.gattway.peripheral;

import io.gattway.device.Premises;
import io.gattway.loop.Lane;
import io.gattway.loop.Loop;

/** What all peripherals share. */
record Site(Premises premises, Lane changes, Questions questions, Traffic traffic) {

    Loop loop() {
        return premises.loop();
    }
}
