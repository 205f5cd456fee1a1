/** Event types, the bounded replay log, and the fan-out to clients. */
package io.gattway.events;
