/** What a dataset should hold: a manifest for each month, and the list of them. */
@NullMarked
package org.fixedgrid.store.manifest;

import org.jspecify.annotations.NullMarked;
