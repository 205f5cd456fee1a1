/** Device files: a device's advertisement, attributes and behaviour, written in YAML. */
package io.gattway.devicefile;
