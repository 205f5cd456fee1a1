/**
 * The process's streams and variables, and the escaping of all that is printed.
 * Its public types are not offered to users.
 */
package io.gattway.cli.terminal;
