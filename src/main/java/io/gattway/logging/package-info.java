/** Keeps a log that cannot be written from stalling whoever logs. */
package io.gattway.logging;
