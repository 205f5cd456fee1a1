/** The users' profile files: checking them, and reloading them when they change. Its public types are not offered to users. */
package io.gattway.profiles;
