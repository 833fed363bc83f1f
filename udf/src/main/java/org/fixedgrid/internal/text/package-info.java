/** Wording that the geometry and the commands share. Not public API. */
@NullMarked
package org.fixedgrid.internal.text;

import org.jspecify.annotations.NullMarked;
