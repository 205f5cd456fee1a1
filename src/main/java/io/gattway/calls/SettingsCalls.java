package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Tag;
import io.gattway.device.Adapters;
import io.gattway.device.DeviceConfig;
import io.gattway.device.DeviceKey;
import io.gattway.device.DeviceSettings;
import io.gattway.device.DeviceView;
import io.gattway.device.Devices;
import io.gattway.device.LinkRequest;
import io.gattway.device.Routine;
import io.gattway.device.Watch;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.json.Arguments;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** The calls that change or forget what is stored about a device. */
record SettingsCalls(Devices devices, Adapters adapters, DevicePaths paths) {

    List<Call> calls() {
        return List.of(
                Call.named("updateDevice", Action.SETTINGS)
                        .at(Verb.PATCH, Resource.DEVICE, "")
                        .only(Transport.REST)
                        .json(RequestBodies.Settings.class)
                        .describe(
                                Tag.DEVICES,
                                "Store settings",
                                "They are on disk before the reply. The device need not have been heard yet.")
                        .gives(Form.JSON, DeviceView.class, "The device.")
                        .failsWith(ErrorCode.SETTINGS_CONFLICT, ErrorCode.STORAGE_FAILED, ErrorCode.FLEET_UNAVAILABLE)
                        .runs(call -> update(call).map(call::shown)),
                Call.named("forgetDevice", Action.SETTINGS)
                        .at(Verb.DELETE, Resource.DEVICE, "")
                        .only(Transport.REST)
                        .describe(
                                Tag.DEVICES,
                                "Forget its settings, bond and cache",
                                "Settings that the configuration declares stay.")
                        .givesNothing()
                        .failsWith(ErrorCode.SETTINGS_CONFLICT, ErrorCode.STORAGE_FAILED, ErrorCode.FLEET_UNAVAILABLE)
                        .runs(call -> devices.forget(call.device())),
                Call.named("resetCounter", Action.SETTINGS)
                        .at(Verb.DELETE, Resource.DEVICE, "/counter")
                        .describe(
                                Tag.DEVICES,
                                "Reset its encryption counter",
                                "Its next encrypted broadcast is taken on trust, whatever its counter. The settings stay.")
                        .givesNothing()
                        .runs(call -> devices.resetCounter(call.device())),
                Call.named("resetCache", Action.SETTINGS)
                        .at(Verb.DELETE, Resource.DEVICE, "/cache")
                        .only(Transport.REST)
                        .options(Parameter.of(
                                "unpair",
                                Boolean.class,
                                "Allows erasing the bond, without which BlueZ cannot do it for a paired device."))
                        .describe(
                                Tag.DEVICES,
                                "Reset its cached attributes",
                                "Ends the link. The next one discovers the table from scratch.")
                        .givesNothing()
                        .runs(call -> devices.resetCache(
                                call.device(), call.arguments().flag("unpair").orElse(false))));
    }

    /** As in a JSON merge patch, a field that is absent stays and one that is null is cleared. */
    private Mono<DeviceView> update(Invocation call) {
        String device = call.device();
        // An adapter's name can change when it is plugged in again, so its address is stored.
        Mono<Optional<String>> pin = Mono.justOrEmpty(call.arguments().text("adapter", Function.identity()))
                .flatMap(adapters::get)
                .map(adapter -> adapter.address().toString())
                .singleOptional();
        return pin.flatMap(
                adapter -> call.outlivingCaller(devices.configure(device, change(device, call.arguments(), adapter))));
    }

    private UnaryOperator<DeviceConfig> change(String device, Arguments body, Optional<String> adapter) {
        UnaryOperator<String> local = paths.on(device);
        var given = new DeviceConfig(
                new DeviceSettings(
                        body.text("alias", Function.identity()).orElse(null),
                        ifTrue(body, "keepConnected"),
                        adapter.orElse(null),
                        unlessEmpty(body, "watch", items -> watches(items, local))),
                unlessEmpty(body, "setup", steps -> Routine.parse(steps, local)),
                ifTrue(body, "useProfile"),
                body.text("key", DeviceKey::parse).orElse(null),
                body.flag("publish").orElse(null),
                unlessEmpty(body, "connection", LinkRequest::parse));
        return old -> {
            Function<String, DeviceConfig> source = field -> body.mentions(field) ? given : old;
            return new DeviceConfig(
                    new DeviceSettings(
                            source.apply("alias").settings().alias(),
                            source.apply("keepConnected").settings().keepConnected(),
                            source.apply("adapter").settings().adapter(),
                            source.apply("watch").settings().watch()),
                    source.apply("setup").setup(),
                    source.apply("useProfile").useProfile(),
                    source.apply("key").key(),
                    source.apply("publish").publish(),
                    source.apply("connection").connection());
        };
    }

    private static @Nullable Boolean ifTrue(Arguments body, String field) {
        return body.flag(field).filter(Boolean::booleanValue).orElse(null);
    }

    /** An empty list clears the field. */
    private static <T> @Nullable T unlessEmpty(Arguments body, String field, Function<JsonNode, T> parser) {
        try {
            return body.node(field)
                    .filter(given -> !(given.isArray() && given.isEmpty()))
                    .map(parser)
                    .orElse(null);
        } catch (GattException e) {
            throw e.at(field);
        }
    }

    private static List<Watch> watches(JsonNode list, UnaryOperator<String> local) {
        if (!list.isArray()) {
            throw GattException.invalid("It must be an array of paths, or of objects with path or steps, and every.");
        }
        return list.valueStream().map(item -> Watch.parse(item, local)).toList();
    }
}
