/** Lets one gateway publish for all: it is elected, and the others relay their devices' reports to it. */
package io.gattway.fleet.reports;
