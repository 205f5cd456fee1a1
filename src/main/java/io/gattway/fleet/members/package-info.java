/** Being a member of the fleet, and knowing the others. */
package io.gattway.fleet.members;
