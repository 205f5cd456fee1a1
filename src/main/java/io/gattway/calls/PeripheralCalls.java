package io.gattway.calls;

import static java.util.Objects.requireNonNull;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Tag;
import io.gattway.device.Result;
import io.gattway.device.Steps;
import io.gattway.events.Event;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.json.Arguments;
import io.gattway.peripheral.PeripheralView;
import io.gattway.peripheral.Peripherals;
import java.util.List;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The calls on hosted peripherals. */
record PeripheralCalls(Peripherals peripherals) {

    private static final Parameter ADAPTER = Parameter.text(
                    "adapter", "The name or address of the only adapter to use. It overrides the file.")
            .withId("hostAdapter");
    private static final Parameter ACCEPT_PAIRING = Parameter.of(
            "acceptPairing", Boolean.class, "Whether any central may pair with nobody asked. It overrides the file.");
    private static final Parameter TAKE_OVER =
            Parameter.of("takeOver", Boolean.class, "Whether this client answers the centrals' reads and writes.");

    List<Call> calls() {
        return List.of(
                Call.named("listPeripherals", Action.READ_HOSTED)
                        .at(Verb.GET, Resource.GATEWAY, "/peripherals")
                        .only(Transport.REST)
                        .describe(
                                Tag.PERIPHERALS,
                                "List the hosted peripherals",
                                "By name, whether or not they are on air.")
                        .gives(Form.JSON_ARRAY, PeripheralView.class, "The peripherals.")
                        .runs(call -> Mono.just(new Content.Pages(peripherals.listInPages(call.memory())))),
                Call.named("getPeripheral", Action.READ_HOSTED)
                        .at(Verb.GET, Resource.PERIPHERAL, "")
                        .only(Transport.REST)
                        .describe(Tag.PERIPHERALS, "Show a hosted peripheral", "Its state, attributes and centrals.")
                        .gives(Form.JSON, PeripheralView.class, "The peripheral.")
                        .runs(call -> Mono.just(peripherals.get(call.name()))),
                Call.named("getPeripheralDefinition", Action.SEE_DEFINITION)
                        .at(Verb.GET, Resource.PERIPHERAL, "/definition")
                        .only(Transport.REST)
                        .describe(
                                Tag.PERIPHERALS,
                                "Get a peripheral's device file",
                                "As it was given, with its comments. The peripheral's `pinnedAdapter` and `acceptPairing` may override it.")
                        .gives(Form.YAML, "The device file.")
                        .runs(call -> Mono.just(new Content.Yaml(peripherals.file(call.name())))),
                Call.named("putPeripheral", Action.HOST)
                        .at(Verb.PUT, Resource.PERIPHERAL, "")
                        .options(ADAPTER, ACCEPT_PAIRING)
                        .file(RequestBodies.File.class)
                        .describe(
                                Tag.PERIPHERALS,
                                "Put a device file on air",
                                "It is on air and stored before the reply, or else nothing has changed. Values start afresh.")
                        .gives(
                                Form.JSON,
                                PeripheralView.class,
                                "The peripheral. `skipped` and `notes` say where it differs from its file.")
                        .failsWith(ErrorCode.STORAGE_FAILED)
                        .runs(this::put),
                Call.named("deletePeripheral", Action.HOST)
                        .at(Verb.DELETE, Resource.PERIPHERAL, "")
                        .only(Transport.REST)
                        .describe(Tag.PERIPHERALS, "Take a peripheral off the air", "Its definition is erased.")
                        .givesNothing()
                        .failsWith(ErrorCode.STORAGE_FAILED)
                        .runs(call -> peripherals.delete(call.name())),
                Call.named("read", Action.READ_HOSTED)
                        .at(Verb.GET, Resource.HOSTED_VALUE, "/value")
                        .options(Options.FORMAT)
                        .id("readHosted{kind}")
                        .describe(
                                Tag.PERIPHERALS,
                                "Get the value of a hosted {kind}",
                                "The last that was put here or written by a central.")
                        .gives(Form.VALUE, Result.Value.class, "The value.")
                        .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED, ErrorCode.AMBIGUOUS_ATTRIBUTE)
                        .runs(call -> Mono.just(
                                peripherals.value(call.name(), call.attribute(), Steps.format(call.arguments())))),
                Call.named("write", Action.WRITE_HOSTED)
                        .at(Verb.PUT, Resource.HOSTED_VALUE, "/value")
                        .options(Options.FORMAT)
                        .value(RequestBodies.Value.class)
                        .id("writeHosted{kind}")
                        .describe(
                                Tag.PERIPHERALS,
                                "Set the value of a hosted {kind}",
                                "Up to 512 bytes. It notifies or indicates to centrals that have subscribed. `value` needs `format`.")
                        .describeFor("descriptor", "Up to 512 bytes. `value` needs `format`.")
                        .givesNothing()
                        .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED, ErrorCode.AMBIGUOUS_ATTRIBUTE)
                        .runs(call -> peripherals.setValue(call.name(), call.attribute(), value(call))),
                subscription(Resource.PERIPHERAL),
                subscription(Resource.HOSTED_VALUE),
                // Only the socket that has taken over has requests to answer, and that was checked and audited.
                Call.named("answer", Action.READ)
                        .only(Transport.JSON_RPC)
                        .value(RequestBodies.HostedAnswer.class)
                        .runs(this::answer));
    }

    private Call subscription(Resource resource) {
        return Call.stream(resource, "")
                .only(Transport.JSON_RPC)
                .options(TAKE_OVER, Options.LAST_EVENT_ID)
                .runs(call -> (call.arguments().flag("takeOver").orElse(false) ? takeOver(call) : events(call))
                        .map(Content.Events::new));
    }

    private Mono<PeripheralView> put(Invocation call) {
        String adapter = call.arguments().text("adapter", Function.identity()).orElse(null);
        Boolean acceptPairing = call.arguments().flag("acceptPairing").orElse(null);
        return call.outlivingCaller(peripherals.put(
                call.name(), requireNonNull(call.body()).toArray(), adapter, acceptPairing, call.memory()));
    }

    private Mono<Flux<Event>> events(Invocation call) {
        call.permit().caller().require(Action.READ_HOSTED);
        return Mono.just(
                peripherals.events(call.name(), call.target().attribute(), StreamCalls.lastEventId(call.arguments())));
    }

    private Mono<Flux<Event>> takeOver(Invocation call) {
        if (call.arguments().mentions("lastEventId")) {
            throw GattException.invalid("takeOver and lastEventId cannot be combined: requests are not replayed.");
        }
        return call.permit()
                .attempt(
                        Action.WRITE_HOSTED,
                        () -> "take over " + call.target(),
                        () -> Mono.just(peripherals.takeOver(
                                call.name(), call.attribute(), call.permit(), call.unsubscribed())));
    }

    private Mono<Void> answer(Invocation call) {
        Arguments given = call.arguments();
        boolean hasValue =
                Steps.VALUE.stream().anyMatch(name -> given.node(name).isPresent());
        return peripherals.answer(
                call.permit(),
                given.scalar("request", Function.identity()).orElseThrow(() -> Arguments.missing("request")),
                hasValue ? value(call) : null,
                given.number("attCode", 1, 0xff).orElse(null));
    }

    private static Bytes value(Invocation call) {
        Steps.requireFormatForValue(call.arguments());
        return call.value();
    }
}
