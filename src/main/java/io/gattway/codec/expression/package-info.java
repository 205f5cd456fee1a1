/** The arithmetic of profiles. Its public types are not offered to users. */
package io.gattway.codec.expression;
