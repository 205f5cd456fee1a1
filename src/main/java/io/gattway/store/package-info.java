/** The files in {@code gattway.data-dir}. Their formats are in docs/stored-settings.md. */
package io.gattway.store;
