/** The events and advertisements of the whole fleet, in one stream on each gateway. */
package io.gattway.fleet.streams;
