/** From sums of collocations to regressions, trends and corrections. */
@NullMarked
package org.fixedgrid.intercal.bias;

import org.jspecify.annotations.NullMarked;
