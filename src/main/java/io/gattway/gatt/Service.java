package io.gattway.gatt;

import java.util.List;

/**
 * A service instance.
 *
 * @param includes the paths of the services that it includes
 */
public record Service(
        BleUuid uuid,
        int index,
        int handle,
        String path,
        boolean primary,
        List<String> includes,
        List<Characteristic> characteristics)
        implements Attribute {}
