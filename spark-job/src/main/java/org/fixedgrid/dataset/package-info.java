/** The tiled Parquet dataset: its columns, its bookkeeping, and writing and reading it. */
@NullMarked
package org.fixedgrid.dataset;

import org.jspecify.annotations.NullMarked;
