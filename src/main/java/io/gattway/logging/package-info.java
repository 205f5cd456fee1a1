/** Keeps a log that cannot be written from stalling whoever logs. Its public types are not offered to users. */
package io.gattway.logging;
