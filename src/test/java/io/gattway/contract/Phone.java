package io.gattway.contract;

import tools.jackson.databind.JsonNode;

/** A central that is not the peripheral's own code. Paths are as in URLs, from {@code services/} on. */
interface Phone {

    /** Scans until the name is heard, and gives serviceUuids, manufacturerData and serviceData as the API spells them. */
    JsonNode find(String name);

    /** Connects to what was found last. */
    void connect();

    void disconnect();

    /** Gives hex, or the ATT error as in "0x81". */
    String read(String path);

    /** Gives "ok", or the ATT error. */
    String write(String path, String hex);

    void subscribe(String path);

    /** The path and the value, with a space between. */
    String nextNotification();

    void pair();
}
