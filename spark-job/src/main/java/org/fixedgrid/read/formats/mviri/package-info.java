/** The fundamental climate data record of MVIRI, on Meteosat-2 to 7. */
@NullMarked
package org.fixedgrid.read.formats.mviri;

import org.jspecify.annotations.NullMarked;
