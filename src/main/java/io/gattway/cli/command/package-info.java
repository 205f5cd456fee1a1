/** What all commands share: their base, common options and progress. Its public types are not offered to users. */
package io.gattway.cli.command;
