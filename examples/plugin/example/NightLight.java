package example;

import io.gattway.codec.Decoder;
import io.gattway.codec.Subject;
import io.gattway.device.Interceptor;
import io.gattway.device.OperationKind;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import java.util.Map;
import java.util.Optional;

/** Shows the demo lamp's brightness as a percentage, and refuses to set it above half. */
public final class NightLight implements Decoder, Interceptor {

    private static final BleUuid BRIGHTNESS = BleUuid.parse("fff2");
    private static final int HALF = 128;

    @Override
    public Optional<Map<String, Object>> decodeValue(Subject device, Attribute.Valued attribute, Bytes value) {
        if (!"Lamp".equals(device.name()) || !attribute.uuid().equals(BRIGHTNESS)) {
            return Optional.empty();
        }
        return Optional.of(Map.of("brightness", level(value) * 100 / 255));
    }

    @Override
    public void check(Attempt attempt) {
        boolean setsBrightness = attempt.kind() == OperationKind.WRITE
                && attempt.attribute().uuid().equals(BRIGHTNESS);
        if (setsBrightness && level(attempt.value()) > HALF) {
            throw ErrorCode.FORBIDDEN.because("The lamp may not be brighter than half.");
        }
    }

    private static int level(Bytes value) {
        return value.isEmpty() ? 0 : Byte.toUnsignedInt(value.toArray()[0]);
    }
}
