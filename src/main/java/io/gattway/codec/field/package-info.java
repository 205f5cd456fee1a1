/** What decoded fields are, apart from their values. Its public types are not offered to users. */
package io.gattway.codec.field;
