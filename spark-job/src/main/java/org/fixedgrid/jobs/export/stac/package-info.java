/** The SpatioTemporal Asset Catalog of an export. */
@NullMarked
package org.fixedgrid.jobs.export.stac;

import org.jspecify.annotations.NullMarked;
