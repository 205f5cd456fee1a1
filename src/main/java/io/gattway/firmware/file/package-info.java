/** Checks firmware files, and finds the images in them. */
@NullMarked
package io.gattway.firmware.file;

import org.jspecify.annotations.NullMarked;
