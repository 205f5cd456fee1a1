package io.gattway.calls;

import static java.util.Objects.requireNonNull;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Tag;
import io.gattway.device.AttributeSchemas;
import io.gattway.device.AttributeView;
import io.gattway.device.Attributes;
import io.gattway.device.Result;
import io.gattway.device.Steps;
import io.gattway.gatt.ErrorCode;
import java.util.List;
import java.util.Map;
import reactor.core.publisher.Mono;

/** The calls on attribute tables and values. */
record AttributeCalls(Attributes attributes, Steps steps, DevicePaths paths, Batches batches) {

    private static final Map<String, String> DEMO_SERIAL_PORT = Map.of(
            "device",
            "C0:FF:EE:00:00:04",
            "service",
            "6e400001-b5a3-f393-e0a9-e50e24dcca9e",
            "characteristic",
            "6e400002-b5a3-f393-e0a9-e50e24dcca9e");

    List<Call> calls() {
        return List.of(
                Call.named("read", Action.READ)
                        .at(Verb.GET, Resource.VALUE, "/value")
                        .options(Options.CALL)
                        .options(Options.READ)
                        .id("read{kind}")
                        .describe(
                                Tag.VALUES,
                                "Read a {kind}",
                                "Long values are read whole. Identical reads that wait together may share one answer.")
                        .gives(Form.VALUE, Result.Value.class, "The value.")
                        .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED)
                        .runs(this::read),
                Call.named("write", Action.WRITE)
                        .at(Verb.PUT, Resource.VALUE, "/value")
                        .options(Options.CALL)
                        .options(Options.WRITE)
                        .value(RequestBodies.Value.class)
                        .id("write{kind}")
                        .describe(
                                Tag.VALUES,
                                "Write a {kind}",
                                "A write that may have reached the device is never repeated. Its failure has `outcome`.")
                        .gives(Form.JSON, Result.Superseded.class, "Not written: a newer value replaced it.")
                        .gives(Form.NOTHING, "Written.")
                        .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED)
                        .runs(this::write),
                Call.named("exchange", Action.WRITE)
                        .at(Verb.POST, Resource.CHARACTERISTIC, "/exchange")
                        .options(Options.CALL)
                        .options(Options.EXCHANGE)
                        .value(RequestBodies.Exchange.class)
                        .describe(
                                Tag.VALUES,
                                "Write, and wait for the reply",
                                "Subscribes, writes and collects the reply with nothing in between.")
                        .examples(DEMO_SERIAL_PORT)
                        .gives(Form.VALUE, Result.Value.class, "The reply.")
                        .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED)
                        .runs(this::exchange),
                Call.named("batch", Action.READ)
                        .at(Verb.POST, Resource.DEVICE, "/batch")
                        .options(Options.CALL)
                        .json(RequestBodies.Batch.class)
                        .describe(
                                Tag.VALUES,
                                "Run steps with nothing in between",
                                "All are checked before the first is sent. A failure has `step` and the `results` before it. A step that writes needs the scope `write`, and so do delays of more than 5s in all.")
                        .gives(Form.JSON, Result.Batch.class, "One result for each step.")
                        .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED)
                        .runs(batches::run),
                Call.named("getAttribute", Action.READ)
                        .at(Verb.GET, Resource.ATTRIBUTE, "")
                        .only(Transport.REST)
                        .options(Options.CALL)
                        .id("get{kind}")
                        .describe(Tag.ATTRIBUTES, "Show a {kind}", "Its UUID, rank, handle and canonical path.")
                        .describeFor("service", "With its characteristics and descriptors.")
                        .gives(Form.ATTRIBUTE, "The {kind}.")
                        .runs(call -> attributes.describe(call.device(), call.attribute(), call.options())),
                Call.named("listServices", Action.READ)
                        .at(Verb.GET, Resource.DEVICE, "/services")
                        .only(Transport.REST)
                        .options(Options.CALL)
                        .describe(Tag.ATTRIBUTES, "List all attributes", "Every `path` in the reply answers GET too.")
                        .gives(Form.JSON, AttributeView.Table.class, "The attribute table.")
                        .runs(call -> attributes.describe(call.device(), call.options())),
                Call.named("listCharacteristics", Action.READ)
                        .at(Verb.GET, Resource.DEVICE, "/characteristics")
                        .only(Transport.REST)
                        .options(Options.CALL)
                        .describe(
                                Tag.ATTRIBUTES,
                                "List all characteristics",
                                "Those of every service in one list, in handle order.")
                        .gives(Form.JSON_ARRAY, AttributeSchemas.OfCharacteristic.class, "The characteristics.")
                        .runs(this::characteristics),
                Call.named("snapshot", Action.READ)
                        .at(Verb.GET, Resource.DEVICE, "/snapshot")
                        .only(Transport.REST)
                        .options(Options.CALL)
                        .describe(
                                Tag.ATTRIBUTES,
                                "Copy the device into a device file",
                                "Reads every readable value. The simulator serves the file with the same paths, layout and values.")
                        .gives(Form.YAML, "The device file.")
                        .runs(this::snapshot));
    }

    private Mono<Result.Value> read(Invocation call) {
        return attributes.read(call.device(), Steps.read(call.attribute(), call.arguments()), call.options());
    }

    /** One that has been sent has nothing to tell. */
    private Mono<Result.Superseded> write(Invocation call) {
        return attributes
                .write(call.device(), Steps.write(call.attribute(), call.value(), call.arguments()), call.options())
                .ofType(Result.Superseded.class);
    }

    private Mono<Result.Value> exchange(Invocation call) {
        String device = call.device();
        return attributes.exchange(
                device,
                steps.exchange(paths.on(device), call.attribute(), call.value(), call.arguments()),
                call.options());
    }

    private Mono<List<AttributeView>> characteristics(Invocation call) {
        return attributes
                .describe(call.device(), call.options())
                .map(table -> table.services().stream()
                        .flatMap(service -> requireNonNull(service.characteristics()).stream())
                        .toList());
    }

    private Mono<Content> snapshot(Invocation call) {
        return attributes
                .snapshot(call.device(), call.options())
                .map(SnapshotYaml::of)
                .map(Content.Yaml::new);
    }
}
