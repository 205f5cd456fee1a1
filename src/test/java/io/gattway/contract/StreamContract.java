package io.gattway.contract;

import static io.gattway.contract.Twins.COUNTER;
import static io.gattway.contract.Twins.COUNT_TO;
import static io.gattway.contract.Twins.DEVICE;
import static io.gattway.contract.Twins.HEART_RATE;
import static io.gattway.contract.Twins.QUESTION;
import static io.gattway.contract.Twins.REVERSED;
import static io.gattway.contract.Twins.counting;
import static io.gattway.contract.Twins.textAsHex;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

interface StreamContract extends UsesGateway {

    @Test
    default void sseAndWebSocketShareOneSubscriptionWhichEndsAfterThem() {
        eventually(() -> assertThat(metric("gattway_subscriptions")).isZero());
        double before = metric("gattway_notifications_total");
        try (Inbox sse = client().sse(HEART_RATE + "/notifications");
                Inbox socket = client().webSocket(DEVICE + "/characteristics/2a37/notifications")) {
            for (Inbox stream : List.of(sse, socket)) {
                assertThat(stream.next("subscribed").get("path").asString()).isEqualTo(HEART_RATE);
                assertThat(stream.values(2)).containsOnly("0048");
            }
            assertThat(metric("gattway_subscriptions")).isOne();
            assertThat(metric("gattway_subscribers")).isEqualTo(2);
        }
        assertThat(metric("gattway_notifications_total")).isGreaterThanOrEqualTo(before + 2);
        eventually(() -> assertThat(metric("gattway_subscriptions") + metric("gattway_subscribers"))
                .isZero());
    }

    @Test
    default void aBurstArrivesInOrderWithNoEchoOfTheReadsDuringIt() {
        try (Inbox counter = client().sse(COUNTER + "/notifications")) {
            counter.next("subscribed");
            client().read(COUNTER);
            client().write(COUNT_TO, "c8");
            for (int i = 0; i < 30; i++) {
                assertThat(client().read(COUNTER)).isEqualTo(textAsHex("read"));
            }
            assertThat(counter.values(200)).isEqualTo(counting(200));

            client().write(COUNT_TO, "01");
            assertThat(counter.values(1)).isEqualTo(counting(1));
        }
    }

    @Test
    default void resumingDeliversWhatCameInBetween() {
        String lastId;
        try (Inbox before = client().sse(REVERSED + "/notifications");
                Inbox watcher = client().sse(REVERSED + "/notifications")) {
            lastId = before.next("subscribed").get("id").asString();
            watcher.next("subscribed");
            client().write(QUESTION, "0102");
            watcher.values(1);
        }
        try (Inbox sse = client().sse(REVERSED + "/notifications", "Last-Event-ID", lastId);
                Inbox socket = client().webSocket(REVERSED + "/notifications?lastEventId=" + lastId)) {
            for (Inbox after : List.of(sse, socket)) {
                after.next("subscribed");
                assertThat(after.values(1)).containsExactly("0201");
            }
        }
    }

    @Test
    default void anIdFromAnotherRunGivesAGap() {
        try (Inbox stream = client().sse(REVERSED + "/notifications", "Last-Event-ID", "earlier-17")) {
            stream.next("subscribed");
            assertThat(stream.next("gap").get("reason").asString()).isEqualTo("id-expired");
        }
    }

    @Test
    default void aDelimiterJoinsPackets() {
        try (Inbox messages = client().sse(COUNTER + "/notifications?delimiter=02000000")) {
            messages.next("subscribed");
            client().write(COUNT_TO, "03");
            assertThat(messages.values(1)).containsExactly(String.join("", counting(3)));
        }
    }

    @Test
    default void aStreamStaysOpenAcrossADisconnect() {
        try (Inbox beats = client().sse(HEART_RATE + "/notifications")) {
            beats.next("subscribed");
            client().send("DELETE", DEVICE + "/connection", "").expect(200);

            assertThat(Stream.generate(() -> beats.skipTo("connection"))
                            .limit(4)
                            .map(event -> event.get("state").asString()))
                    .containsExactly("disconnecting", "disconnected", "connecting", "connected");
            beats.next("subscribed");
            assertThat(beats.values(1)).containsExactly("0048");
        }
    }
}
