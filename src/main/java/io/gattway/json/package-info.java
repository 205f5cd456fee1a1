/** The one JSON dialect of the API. */
package io.gattway.json;
