/** The actuator on a port of its own. Spring finds these through META-INF, and must not scan them into the main context. */
package io.gattway.management;
