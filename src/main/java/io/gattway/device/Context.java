package io.gattway.device;

import io.gattway.codec.Codec;
import io.gattway.events.EventHub;
import io.gattway.loop.Loop;
import io.gattway.memory.MemoryBudget;
import io.gattway.radio.Radio;
import java.util.List;

/** What every part of the device manager works with. */
record Context(
        Loop loop,
        Radio radio,
        EventHub events,
        Storage storage,
        KnownTables tables,
        OwnLinks ownLinks,
        Codec codec,
        List<Interceptor> interceptors,
        GatewaySettings settings,
        Telemetry telemetry,
        MemoryBudget memory) {}
