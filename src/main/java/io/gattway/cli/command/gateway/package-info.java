/** The commands that list and check a gateway's set-up. Its public types are not offered to users. */
package io.gattway.cli.command.gateway;
