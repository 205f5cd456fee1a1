/** Bounds in bytes on what clients can make the gateway hold. Its public types are not offered to users. */
package io.gattway.memory;
