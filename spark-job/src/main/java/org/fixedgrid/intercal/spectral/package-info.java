/** Turns one satellite's band into the reference's, by a regression on its other bands. */
@NullMarked
package org.fixedgrid.intercal.spectral;

import org.jspecify.annotations.NullMarked;
