/** A link's signal, parameters and PHY, and its L2CAP channels. */
@NullMarked
package io.gattway.device.control;

import org.jspecify.annotations.NullMarked;
