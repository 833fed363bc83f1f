/** Small Parquet tables that are committed beside a dataset or a result. */
@NullMarked
package org.fixedgrid.store.table;

import org.jspecify.annotations.NullMarked;
