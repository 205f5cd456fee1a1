package io.gattway.upstream;

import java.util.function.Supplier;

/** A user of a server. The password is asked for at each connect, so that a new one in its file is used. */
public record Login(String user, Supplier<String> password) {}
