/** The imager of INSAT-3D, 3DR and 3DS. */
@NullMarked
package org.fixedgrid.read.formats.insat;

import org.jspecify.annotations.NullMarked;
