/** Firmware updates: their calls, and the jobs that carry them out. */
@NullMarked
package io.gattway.firmware;

import org.jspecify.annotations.NullMarked;
