/** The command line: options in, results out. The work itself is in the other packages. */
@NullMarked
package org.fixedgrid.cli;

import org.jspecify.annotations.NullMarked;
