/** Brings infrared temperatures to a view from straight above, by a published table or a fit. */
@NullMarked
package org.fixedgrid.intercal.limb;

import org.jspecify.annotations.NullMarked;
