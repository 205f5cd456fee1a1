/** The commands for hosted peripherals. Its public types are not offered to users. */
package io.gattway.cli.command.peripheral;
