/** The input's scans by series and day, with the cadence and the classes of each series. */
@NullMarked
package org.fixedgrid.jobs.aggregate.input;

import org.jspecify.annotations.NullMarked;
