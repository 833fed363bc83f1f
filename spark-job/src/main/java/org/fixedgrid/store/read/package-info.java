/** The one way in which jobs read a dataset: by its manifests, in place and tile by tile. */
@NullMarked
package org.fixedgrid.store.read;

import org.jspecify.annotations.NullMarked;
