/** Reading profiles, and finding the one for a packet. Its public types are not offered to users. */
package io.gattway.codec.profile;
