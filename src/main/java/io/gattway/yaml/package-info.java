/** Reads the YAML files that users write, with errors that give the file and the line. */
package io.gattway.yaml;
