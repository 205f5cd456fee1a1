/** Plain values: addresses, UUIDs, attribute tables and paths, and typed failures. */
package io.gattway.gatt;
