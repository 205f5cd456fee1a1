package io.gattway.calls;

import io.gattway.access.Action;
import java.util.Set;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/**
 * One call of the API. Transports only carry it, so one that is defined here is in all of them.
 *
 * @param name its method in JSON-RPC, which calls on different resources may share
 * @param action the rule that decides who may make it
 * @param verb with the resource's patterns and the suffix, its route in REST
 * @param options the parameters that REST takes in the query
 * @param fields the parameters that REST takes in a JSON body
 * @param handler gives {@link Content}, any other value as JSON, or nothing
 */
public record Call(
        String name,
        Action action,
        Verb verb,
        Resource resource,
        String suffix,
        Set<Transport> transports,
        Set<String> options,
        Body body,
        Set<String> fields,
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
        FILE
    }

    public static Builder named(String name, Action action) {
        return new Builder(name, action);
    }

    public static Builder stream(Resource resource, String suffix) {
        return named(SUBSCRIBE, Action.READ).at(Verb.GET, resource, suffix);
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
        private Set<String> options = Set.of();
        private Body body = Body.NONE;
        private Set<String> fields = Set.of();

        private Builder(String name, Action action) {
            this.name = name;
            this.action = action;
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

        public Builder options(Set<String> more) {
            options = Arguments.union(options, more);
            return this;
        }

        public Builder options(String... more) {
            return options(Set.of(more));
        }

        public Builder json(String... names) {
            return taking(Body.JSON, Set.of(names));
        }

        public Builder value(Set<String> moreFields) {
            return taking(Body.VALUE, Arguments.union(Steps.VALUE, moreFields));
        }

        public Builder file() {
            return taking(Body.FILE, Set.of()).only(Transport.REST);
        }

        public Call runs(Function<Invocation, Mono<?>> handler) {
            return new Call(name, action, verb, resource, suffix, transports, options, body, fields, handler);
        }

        private Builder taking(Body kind, Set<String> names) {
            body = kind;
            fields = names;
            return this;
        }
    }
}
