package io.gattway.publishing;

import java.util.List;

/**
 * The devices to publish, beside those whose stored setting says so. Stored settings are the same on each gateway, so this
 * means the same on each.
 *
 * @param devices addresses or aliases
 * @param maxDevices the number at which no more sensors are taken in
 */
public record Wanted(List<String> devices, boolean allSensors, int maxDevices) {}
