package io.gattway.mqtt.request;

import io.gattway.gatt.Bytes;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.Topics;
import io.gattway.web.rpc.RpcEndpoint;
import org.jspecify.annotations.Nullable;

/**
 * A message as a JSON-RPC request.
 *
 * @param key what an earlier delivery of it would be remembered under; absent if running it twice does no harm
 * @param set absent unless it has come on a field's own topic
 */
// Requests are never compared.
@SuppressWarnings("ArrayRecordComponent")
record Request(
        Received message,
        byte[] json,
        @Nullable Object key,
        boolean subscribes,
        boolean onlySubscribes,
        @Nullable SetCommand set) {

    static Request ofCall(Received message, RpcEndpoint endpoint) {
        byte[] json = message.payload().toArray();
        RpcEndpoint.Survey survey = endpoint.survey(json);
        Bytes key = message.mayBeRedelivered() && (survey.changes() || survey.subscribes())
                ? Redeliveries.digestOf(message)
                : null;
        return new Request(message, json, key, survey.subscribes(), survey.subscribes() && !survey.changes(), null);
    }

    /** Only a field's last value is remembered, so on, off and on again are three commands. */
    static Request ofSet(Received message, Topics topics) {
        SetCommand set = SetCommand.of(message, topics);
        return new Request(message, set.toRequest(), message.topic(), false, false, set);
    }
}
