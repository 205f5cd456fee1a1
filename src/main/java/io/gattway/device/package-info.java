/**
 * The device manager's public face: its entry points, of which {@link io.gattway.device.Gateway} is the first, and the
 * plain values that they take and give. Its methods may be called from any thread. The packages below it do the work,
 * on the loop, and may use the values but not the entry points.
 */
package io.gattway.device;
