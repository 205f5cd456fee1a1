package io.gattway.cli.client;

import io.gattway.gatt.Bytes;
import tools.jackson.databind.JsonNode;

/** What the gateway says on a channel's WebSocket. */
public sealed interface ChannelMessage {

    /** The channel is open. */
    record Greeting(JsonNode json, int sendMtu) implements ChannelMessage {}

    record Packet(Bytes bytes) implements ChannelMessage {}

    /** The device has taken every packet that was sent before the flush. */
    record Flushed() implements ChannelMessage {}

    /** The channel has ended in good order. */
    record Closed() implements ChannelMessage {}
}
