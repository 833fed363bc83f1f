/** The content of an input file, out of any archives and compression around it. */
@NullMarked
package org.fixedgrid.io.archive;

import org.jspecify.annotations.NullMarked;
