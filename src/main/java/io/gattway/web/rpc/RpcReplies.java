package io.gattway.web.rpc;

/** Where the answers to one message go. It is called from any thread. */
public interface RpcReplies {

    /** Each message ends with this, or with {@link #endedUnanswered}. */
    void reply(byte[] json);

    /** Its calls have ended, and none had an id. */
    default void endedUnanswered() {}

    /** An event of a subscription that the message has opened. The next comes only once {@code onTaken} has run. */
    void send(byte[] json, Runnable onTaken);

    /** Such a subscription has ended, and not because the client has unsubscribed or gone. */
    default void subscriptionEnded(String subscription) {}
}
