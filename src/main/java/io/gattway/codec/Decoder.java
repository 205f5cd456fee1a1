package io.gattway.codec;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import java.util.Map;
import java.util.Optional;

/**
 * Decodes what a profile cannot describe. Provide one as a Spring bean, or as a service in a plug-in jar.
 *
 * <p>It is asked before profiles and the built-in decoders, and answers empty for what is not its own.
 * It must be quick and must not block. Values are numbers, booleans, strings or lists of them. To
 * give a {@code decodeError}, throw {@link GattException#invalid}.
 */
public interface Decoder {

    default Optional<Map<String, Object>> decodeValue(Subject device, Attribute.Valued attribute, Bytes value) {
        return Optional.empty();
    }

    default Optional<Map<String, Object>> decodeAdvertisement(Subject device, Advertisement report) {
        return Optional.empty();
    }
}
