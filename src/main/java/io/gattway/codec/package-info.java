/** Bytes to meaning and back: formats, standard characteristics, broadcasts, profiles and names. */
package io.gattway.codec;
