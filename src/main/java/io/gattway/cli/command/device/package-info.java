/** The commands that find, show, link and pair devices. Its public types are not offered to users. */
package io.gattway.cli.command.device;
