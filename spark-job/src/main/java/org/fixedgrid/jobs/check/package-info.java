/** Comparing a dataset with what it should hold, and repairing it. */
@NullMarked
package org.fixedgrid.jobs.check;

import org.jspecify.annotations.NullMarked;
