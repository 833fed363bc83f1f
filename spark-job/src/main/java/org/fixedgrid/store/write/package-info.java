/** Changing a dataset's data files and its manifests together. */
@NullMarked
package org.fixedgrid.store.write;

import org.jspecify.annotations.NullMarked;
