/** The drift of the solar bands, from deep convective clouds. */
@NullMarked
package org.fixedgrid.intercal.solar;

import org.jspecify.annotations.NullMarked;
