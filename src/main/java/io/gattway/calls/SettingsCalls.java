package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Tag;
import io.gattway.device.Adapters;
import io.gattway.device.DeviceSettings;
import io.gattway.device.DeviceView;
import io.gattway.device.Devices;
import io.gattway.device.Watch;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** The calls that change or forget what is stored about a device. */
record SettingsCalls(Devices devices, Adapters adapters, Steps steps) {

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
                        .failsWith(ErrorCode.SETTINGS_CONFLICT, ErrorCode.STORAGE_FAILED)
                        .runs(this::update),
                Call.named("forgetDevice", Action.SETTINGS)
                        .at(Verb.DELETE, Resource.DEVICE, "")
                        .only(Transport.REST)
                        .describe(
                                Tag.DEVICES,
                                "Forget its settings, bond and cache",
                                "Settings that the configuration declares stay.")
                        .givesNothing()
                        .failsWith(ErrorCode.STORAGE_FAILED)
                        .runs(call -> devices.forget(call.device())),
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
                adapter -> call.outlivingCaller(devices.update(device, change(device, call.arguments(), adapter))));
    }

    private UnaryOperator<DeviceSettings> change(String device, Arguments body, Optional<String> adapter) {
        var given = new DeviceSettings(
                body.text("alias", Function.identity()).orElse(null),
                body.flag("keepConnected").filter(Boolean::booleanValue).orElse(null),
                adapter.orElse(null),
                body.node("watch")
                        .map(list -> watches(device, list))
                        .filter(list -> !list.isEmpty())
                        .orElse(null));
        return old -> new DeviceSettings(
                (body.mentions("alias") ? given : old).alias(),
                (body.mentions("keepConnected") ? given : old).keepConnected(),
                (body.mentions("adapter") ? given : old).adapter(),
                (body.mentions("watch") ? given : old).watch());
    }

    private List<Watch> watches(String device, JsonNode list) {
        if (!list.isArray()) {
            throw GattException.invalid("watch must be an array of paths, or of objects with path and every.");
        }
        try {
            return list.valueStream()
                    .map(item -> item.isString()
                            ? Arguments.NONE.with("path", item.asString())
                            : Arguments.ofJson(item, "An item").only(RequestBodies.fieldsOf(Watch.class)))
                    .map(item -> new Watch(
                            item.require("path", path -> steps.pathWithin(device, path)),
                            item.duration("every", Arguments.YEAR).orElse(null)))
                    .toList();
        } catch (GattException e) {
            throw e.at("watch");
        }
    }
}
