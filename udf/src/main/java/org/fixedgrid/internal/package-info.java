/** Shared by fixedgrid's own modules. Not public API: any release may change it. */
@NullMarked
package org.fixedgrid.internal;

import org.jspecify.annotations.NullMarked;
