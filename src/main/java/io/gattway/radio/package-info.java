/** The small interface to a Bluetooth stack. */
package io.gattway.radio;
