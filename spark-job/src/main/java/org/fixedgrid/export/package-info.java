/** From a dataset back to images: one CF netCDF file for each scan and band. */
@NullMarked
package org.fixedgrid.export;

import org.jspecify.annotations.NullMarked;
