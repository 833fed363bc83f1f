/** Level 1c of the Flexible Combined Imager on Meteosat Third Generation. */
@NullMarked
package org.fixedgrid.formats.fci;

import org.jspecify.annotations.NullMarked;
