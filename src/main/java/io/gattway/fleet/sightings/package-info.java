/** Who in the fleet hears which device, and the one list that is made of that. */
package io.gattway.fleet.sightings;
