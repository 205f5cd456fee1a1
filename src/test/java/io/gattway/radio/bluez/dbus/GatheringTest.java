package io.gattway.radio.bluez.dbus;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.Bytes;
import java.util.List;
import org.junit.jupiter.api.Test;

class GatheringTest {

    private static final long MILLISECOND = 1_000_000;
    private static final BusMessage REPORT = new BusMessage.Reported(":1.1", "/device", BusProperties.of(null));
    private static final BusMessage VALUE = new BusMessage.ValueChanged(":1.1", "/value", Bytes.EMPTY);

    private final Gathering gathering = new Gathering(0);

    @Test
    void reportsWaitLongOnlyAfterASecondWithNoCallOrNotification() {
        assertThat(gathering.waitAfter(List.of(REPORT), 2000 * MILLISECOND)).isEqualTo(10 * MILLISECOND);

        assertThat(gathering.sent(2001 * MILLISECOND)).isTrue();
        assertThat(gathering.sent(2002 * MILLISECOND)).isFalse();
        assertThat(gathering.waitAfter(List.of(REPORT), 2900 * MILLISECOND)).isZero();

        assertThat(gathering.waitAfter(List.of(VALUE), 3500 * MILLISECOND)).isZero();
        assertThat(gathering.waitAfter(List.of(REPORT), 4400 * MILLISECOND)).isZero();
        assertThat(gathering.waitAfter(List.of(REPORT), 4500 * MILLISECOND)).isEqualTo(10 * MILLISECOND);
    }

    @Test
    void aBurstWithNotificationsWaitsBriefly() {
        assertThat(gathering.waitAfter(List.of(REPORT, VALUE), 2000 * MILLISECOND))
                .isEqualTo(300_000);
    }
}
