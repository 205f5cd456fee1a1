/**
 * The plain values of the command line: JSON trees, the names of devices and attributes, failures and exit codes.
 * Its public types are not offered to users.
 */
package io.gattway.cli.model;
