/** Each call of the API, with its parameters, access rule and result, apart from any transport. Its public types are not offered to users. */
package io.gattway.calls;
