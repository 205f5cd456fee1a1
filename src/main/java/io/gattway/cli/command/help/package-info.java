/** Help, and completion for shells. Its public types are not offered to users. */
package io.gattway.cli.command.help;
