/** The command that relays an L2CAP channel. Its public types are not offered to users. */
package io.gattway.cli.command.channel;
