/** What the jobs share that keep a result up to date with a dataset, month by month. */
@NullMarked
package org.fixedgrid.store.incremental;

import org.jspecify.annotations.NullMarked;
