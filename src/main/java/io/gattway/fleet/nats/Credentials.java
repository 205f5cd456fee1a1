package io.gattway.fleet.nats;

import io.gattway.upstream.Login;
import java.util.function.Supplier;

/** How the gateway proves itself to NATS. Each secret is asked for at each connect. */
public sealed interface Credentials {

    record None() implements Credentials {}

    record Password(Login login) implements Credentials {}

    record Token(Supplier<String> token) implements Credentials {}

    /** The text of a .creds file, with a user's JWT and its key. */
    record UserJwt(Supplier<String> file) implements Credentials {}
}
