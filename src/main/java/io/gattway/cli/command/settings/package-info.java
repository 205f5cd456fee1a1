/** The commands for a device's stored settings. Its public types are not offered to users. */
package io.gattway.cli.command.settings;
