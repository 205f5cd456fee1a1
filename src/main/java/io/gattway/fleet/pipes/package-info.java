/** Requests and streams between two gateways: in order, of any size, never repeated, and never lost in silence. */
package io.gattway.fleet.pipes;
