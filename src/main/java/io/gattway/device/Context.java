package io.gattway.device;

import io.gattway.events.EventHub;
import io.gattway.loop.Loop;
import io.gattway.radio.Radio;

/** What every part of the device manager works with. */
record Context(
        Loop loop,
        Radio radio,
        EventHub events,
        Storage storage,
        KnownTables tables,
        GatewaySettings settings,
        Telemetry telemetry) {}
