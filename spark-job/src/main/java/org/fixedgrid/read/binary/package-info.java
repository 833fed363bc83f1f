/** What the formats of fixed binary headers and raw counts have in common. */
@NullMarked
package org.fixedgrid.read.binary;

import org.jspecify.annotations.NullMarked;
