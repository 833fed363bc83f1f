/** What a reader of elevation models yields. */
@NullMarked
package org.fixedgrid.read.elevation;

import org.jspecify.annotations.NullMarked;
