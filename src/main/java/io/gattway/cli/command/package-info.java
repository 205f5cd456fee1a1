/** The commands, with their options, prompts and progress. Its public types are not offered to users. */
package io.gattway.cli.command;
