/** The commands that read, write and watch values. Its public types are not offered to users. */
package io.gattway.cli.command.value;
