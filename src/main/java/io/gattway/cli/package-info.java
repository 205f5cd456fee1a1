/** The command line: a client of the public API, which starts no server. */
package io.gattway.cli;
