/** Large request bodies, which wait on disk and not in the heap. */
@NullMarked
package io.gattway.spool;

import org.jspecify.annotations.NullMarked;
