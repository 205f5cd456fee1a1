/** The command that shows and updates firmware. Its public types are not offered to users. */
package io.gattway.cli.command.firmware;
