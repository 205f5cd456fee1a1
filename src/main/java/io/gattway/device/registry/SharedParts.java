package io.gattway.device.registry;

import io.gattway.codec.Codec;
import io.gattway.device.GatewaySettings;
import io.gattway.device.Interceptor;
import io.gattway.device.Telemetry;
import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.control.Controllers;
import io.gattway.device.link.KnownTables;
import io.gattway.device.link.LinkSupport;
import io.gattway.device.settings.ProfileFollower;
import io.gattway.events.EventHub;
import io.gattway.loop.Loop;
import io.gattway.radio.Radio;
import java.util.List;

/** What all devices are put together from. Only this package takes it whole. */
public record SharedParts(
        Loop loop,
        Radio radio,
        Controllers controllers,
        EventHub events,
        AdapterPool adapters,
        LinkSupport links,
        KnownTables tables,
        Codec codec,
        ProfileFollower.Library routines,
        List<Interceptor> interceptors,
        Reporter reporter,
        GatewaySettings settings,
        Telemetry telemetry) {}
