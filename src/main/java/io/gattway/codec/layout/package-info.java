/** What a profile says of bytes: fields, layouts, frames and commands. Its public types are not offered to users. */
package io.gattway.codec.layout;
