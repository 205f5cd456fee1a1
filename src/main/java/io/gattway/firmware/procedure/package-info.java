/** What the update protocols have in common, and what they tell their job. */
@NullMarked
package io.gattway.firmware.procedure;

import org.jspecify.annotations.NullMarked;
