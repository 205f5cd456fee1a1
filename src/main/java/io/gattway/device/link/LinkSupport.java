package io.gattway.device.link;

import io.gattway.device.LinkSettings;
import io.gattway.device.Telemetry;
import io.gattway.loop.Loop;
import io.gattway.radio.Radio;

/** What all connections share. */
public record LinkSupport(
        Loop loop,
        Radio radio,
        LinkSettings settings,
        Telemetry telemetry,
        OwnLinks ownLinks,
        ConnectAttempts attempts,
        OwnershipSource ownership) {}
