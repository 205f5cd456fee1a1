/** Metrics and health. */
package io.gattway.ops;
