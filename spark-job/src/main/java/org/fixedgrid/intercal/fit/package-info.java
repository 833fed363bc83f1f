/** What the limb and spectral fits share: the sample, the regression and its skill. */
@NullMarked
package org.fixedgrid.intercal.fit;

import org.jspecify.annotations.NullMarked;
