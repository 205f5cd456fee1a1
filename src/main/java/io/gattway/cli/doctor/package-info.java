/** The checks of this machine's Bluetooth. Its public types are not offered to users. */
package io.gattway.cli.doctor;
