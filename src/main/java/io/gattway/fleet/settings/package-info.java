/** Keeps the stored settings the same on all gateways of the fleet. */
package io.gattway.fleet.settings;
