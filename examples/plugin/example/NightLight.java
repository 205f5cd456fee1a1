package example;

import io.gattway.codec.Decoder;
import io.gattway.codec.Subject;
import io.gattway.device.Devices;
import io.gattway.device.Interceptor;
import io.gattway.device.OperationKind;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import java.util.Map;
import java.util.Optional;

/** Shows the demo lamp's brightness as a percentage, and refuses to set it above a limit. */
final class NightLight implements Decoder, Interceptor {

    private static final BleUuid BRIGHTNESS = BleUuid.parse("fff2");

    private final Devices devices;
    private final NightLightSettings settings;

    NightLight(Devices devices, NightLightSettings settings) {
        this.devices = devices;
        this.settings = settings;
    }

    @Override
    public Optional<Map<String, Object>> decodeValue(Subject device, Attribute.Valued attribute, Bytes value) {
        if (!isBrightness(device.address(), attribute)) {
            return Optional.empty();
        }
        return Optional.of(Map.of("brightness", percent(value)));
    }

    @Override
    public void check(Attempt attempt) {
        if (attempt.kind() == OperationKind.WRITE
                && isBrightness(attempt.device(), attempt.attribute())
                && percent(attempt.value()) > settings.maxPercent()) {
            throw ErrorCode.FORBIDDEN.because("The lamp may not be brighter than " + settings.maxPercent() + "%.");
        }
    }

    private boolean isBrightness(DeviceAddress device, Attribute.Valued attribute) {
        return attribute.uuid().equals(BRIGHTNESS)
                && devices.findAddress(settings.lamp()).filter(device::equals).isPresent();
    }

    private static int percent(Bytes value) {
        return value.isEmpty() ? 0 : Byte.toUnsignedInt(value.toArray()[0]) * 100 / 255;
    }
}
