/** Taking scans out of a dataset: wrong ones by remove, and old ones by expire. */
@NullMarked
package org.fixedgrid.jobs.remove;

import org.jspecify.annotations.NullMarked;
