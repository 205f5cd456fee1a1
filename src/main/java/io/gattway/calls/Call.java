package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Reply;
import io.gattway.calls.Documentation.Tag;
import io.gattway.events.Payload;
import io.gattway.gatt.ErrorCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/**
 * One call of the API. Transports only carry it, so one that is defined here is in all of them.
 *
 * @param name its method in JSON-RPC, which calls on different resources may share
 * @param action the rule that decides who may make it
 * @param verb with the resource's patterns and the suffix, its route in REST
 * @param options the parameters that REST takes in the query or in headers
 * @param bodyType the record that describes its body
 * @param fields the parameters that REST takes in a JSON body, as that record has them
 * @param handler gives {@link Content}, any other value as JSON, or nothing
 */
public record Call(
        String name,
        Action action,
        Verb verb,
        Resource resource,
        String suffix,
        Set<Transport> transports,
        List<Parameter> options,
        Body body,
        Class<? extends Record> bodyType,
        Set<String> fields,
        Documentation documentation,
        Function<Invocation, Mono<?>> handler) {

    /** The name of every call that gives {@link Content.Events}. */
    public static final String SUBSCRIBE = "subscribe";

    public enum Verb {
        GET,
        PUT,
        POST,
        PATCH,
        DELETE
    }

    public enum Transport {
        REST,
        JSON_RPC
    }

    /** What it takes besides its options. */
    public enum Body {
        NONE,
        /** Its fields. */
        JSON,
        /** A value to write: raw bytes, or fields that spell it. */
        VALUE,
        /** A YAML file. */
        FILE,
        /** A large file of any kind, which waits on disk. */
        UPLOAD
    }

    public static Builder named(String name, Action action) {
        return new Builder(name, action);
    }

    public static Builder stream(Resource resource, String suffix) {
        return named(SUBSCRIBE, Action.READ)
                .at(Verb.GET, resource, suffix)
                .gives(Form.EVENTS, Payload.class, "Server-Sent Events. The data of each is one event.")
                .gives(Form.SOCKET, "On an upgrade request, a WebSocket whose text frames each hold one event.");
    }

    /** Its options, and those that only HTTP needs for a stream or a socket. */
    public List<Parameter> restOptions() {
        List<Parameter> all = new ArrayList<>(options);
        if (opensStream()) {
            all.add(Options.DURATION);
        }
        if (documentation.replies().stream().anyMatch(reply -> reply.form() == Form.SOCKET)) {
            all.add(Options.TICKET);
        }
        return all;
    }

    /** The same call with another handler. */
    public Call runningInstead(Function<Invocation, Mono<?>> other) {
        return new Call(
                name,
                action,
                verb,
                resource,
                suffix,
                transports,
                options,
                body,
                bodyType,
                fields,
                documentation,
                other);
    }

    public boolean waitsForDevice() {
        return options.contains(Options.TIMEOUT);
    }

    /** Whether its work goes on after its answer. */
    public boolean startsJob() {
        return documentation.replies().stream().anyMatch(reply -> reply.form() == Form.ACCEPTED);
    }

    public boolean opensStream() {
        return name.equals(SUBSCRIBE);
    }

    /** Unless told otherwise, a call is a GET with no parameters, on every transport. */
    public static final class Builder {

        private final String name;
        private final Action action;
        private Verb verb = Verb.GET;
        private Resource resource = Resource.GATEWAY;
        private String suffix = "";
        private Set<Transport> transports = Set.of(Transport.values());
        private final List<Parameter> options = new ArrayList<>();
        private Body body = Body.NONE;
        private Class<? extends Record> bodyType = RequestBodies.Empty.class;
        private Tag tag = Tag.GATEWAY;
        private String id;
        private String summary = "";
        private String description = "";
        private Map<String, String> descriptionsByKind = Map.of();
        private final List<Reply> replies = new ArrayList<>();
        private Set<ErrorCode> failures = Set.of();
        private Map<String, String> examples = Map.of();

        private Builder(String name, Action action) {
            this.name = name;
            this.action = action;
            this.id = name;
        }

        public Builder at(Verb verb, Resource resource, String suffix) {
            this.verb = verb;
            this.resource = resource;
            this.suffix = suffix;
            return this;
        }

        public Builder only(Transport transport) {
            transports = Set.of(transport);
            return this;
        }

        public Builder options(List<Parameter> more) {
            options.addAll(more);
            return this;
        }

        public Builder options(Parameter... more) {
            return options(List.of(more));
        }

        public Builder json(Class<? extends Record> fields) {
            return taking(Body.JSON, fields);
        }

        public Builder value(Class<? extends Record> fields) {
            return taking(Body.VALUE, fields);
        }

        public Builder file(Class<? extends Record> keys) {
            return taking(Body.FILE, keys).only(Transport.REST);
        }

        public Builder upload() {
            return taking(Body.UPLOAD, bodyType).only(Transport.REST);
        }

        /** For a call whose name is not its operation id. */
        public Builder id(String id) {
            this.id = id;
            return this;
        }

        public Builder describe(Tag tag, String summary, String description) {
            this.tag = tag;
            this.summary = summary;
            this.description = description;
            return this;
        }

        public Builder describeFor(String kind, String description) {
            descriptionsByKind = Map.of(kind, description);
            return this;
        }

        public Builder gives(Form form, Class<?> type, String description) {
            replies.add(new Reply(form, type, description));
            return this;
        }

        public Builder gives(Form form, String description) {
            return gives(form, Void.class, description);
        }

        public Builder givesNothing() {
            return gives(Form.NOTHING, "Done.");
        }

        public Builder failsWith(ErrorCode... codes) {
            failures = Set.of(codes);
            return this;
        }

        public Builder examples(Map<String, String> ofPath) {
            examples = ofPath;
            return this;
        }

        public Call runs(Function<Invocation, Mono<?>> handler) {
            var documentation = new Documentation(
                    tag, id, summary, description, descriptionsByKind, List.copyOf(replies), failures, examples);
            return new Call(
                    name,
                    action,
                    verb,
                    resource,
                    suffix,
                    transports,
                    List.copyOf(options),
                    body,
                    bodyType,
                    RequestBodies.fieldsOf(bodyType),
                    documentation,
                    handler);
        }

        private Builder taking(Body kind, Class<? extends Record> type) {
            body = kind;
            bodyType = type;
            return this;
        }
    }
}
